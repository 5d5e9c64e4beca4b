import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Landscape } from "../../src/kernel/landscape";
import { Lanes } from "../../src/kernel/lanes";
import { Walk } from "../../src/kernel/walk";
import { complete } from "../../src/support/steps";
import { layOut, naiveGains, SHAPES } from "../support/lanes";
import { naiveEnergy, randomBits, randomRows } from "../support/problems";

const KINDS = ["narrow", "bytes", "shorts", "integers", "doubles", "sparse"];
/** Around the edges of a vector of 2, 4 or 8 lanes, and of a block of 64. */
const SIZES = [33, 63, 64, 65, 71, 127, 129, 200];
const TENURE = { tenure: 3, tenureSpread: 4 };

const HOPPING = { moves: 3000, tournamentSize: 2, hot: 0.2, cold: 0.01 };

const storageOf = (kind) => (kind === "narrow" ? "bytes" : kind);
const rowsFor = (kind, size, seed) => randomRows(size, seed, SHAPES[storageOf(kind)]);
const bitsOf = (state, { size }) => state.slice(0, size);

function beginWalk(kind, rows, start, tenure = TENURE, seed = 1) {
  const { arena, image } = layOut(rows);
  expect(image.lanes).toBe(Lanes[storageOf(kind)]);
  const walk = new Walk(arena, image);
  walk.bits.set(start);
  walk.gains.set(naiveGains(rows, start).map((gain) => gain / image.unit));
  walk.begin(Lanes[kind], tenure, seed);
  return { walk, unit: image.unit, release: () => arena.release() };
}

/** Integer lanes must be exact. Float sums may differ in their last digits. */
function expectInStep({ walk, unit }, rows, start, tolerance) {
  const bits = bitsOf(walk.bits, walk);
  const errors = naiveGains(rows, bits).map((gain, i) => Math.abs(gain - unit * walk.gainOf(i)));
  const errorOf = (energy, state) =>
    Math.abs(naiveEnergy(rows, start) + unit * energy - naiveEnergy(rows, state));
  expect(walk.overflowed).toBe(false);
  expect(Math.max(...errors)).toBeLessThanOrEqual(tolerance);
  expect(errorOf(walk.energy, bits)).toBeLessThanOrEqual(tolerance);
  expect(errorOf(walk.bestEnergy, walk.best)).toBeLessThanOrEqual(tolerance);
}

function traceOf(walk) {
  const [bits, best, flipCounts] = [walk.bits, walk.best, walk.flipCounts].map((state) =>
    bitsOf(state, walk),
  );
  return { bits, best, flipCounts, energy: walk.energy, bestEnergy: walk.bestEnergy };
}

describe.each(KINDS)("a walk in %s lanes", (kind) => {
  const tolerance = kind === "doubles" ? 1e-6 : 0;
  const legs = fc.array(fc.nat(300), { maxLength: 4 });

  it.each(SIZES)("keeps gains and energies true after any run of flips, at size %i", (size) => {
    fc.assert(
      fc.property(
        fc.nat(),
        legs,
        fc.nat(size),
        fc.nat(size),
        (seed, route, tenure, tenureSpread) => {
          const [rows, start] = [rowsFor(kind, size, seed), randomBits(size, seed)];
          const begun = beginWalk(kind, rows, start, { tenure, tenureSpread }, seed);
          for (const length of route) {
            complete(begun.walk.tabu(length));
            expectInStep(begun, rows, start, tolerance);
          }
          begun.release();
        },
      ),
      { numRuns: 5 },
    );
  });

  it.each(SIZES)("keeps gains and energies true while it hops, at size %i", (size) => {
    const [rows, start] = [rowsFor(kind, size, size), randomBits(size, size)];
    const begun = beginWalk(kind, rows, start);
    complete(begun.walk.hop(HOPPING));
    expectInStep(begun, rows, start, tolerance);
    expect(begun.walk.moves).toBeGreaterThanOrEqual(HOPPING.moves);
    const gainsAtBest = naiveGains(rows, bitsOf(begun.walk.best, begun.walk));
    expect(Math.min(...gainsAtBest)).toBeGreaterThanOrEqual(-tolerance);
    begun.release();
  });

  it("counts each variable's flips", () => {
    const start = randomBits(70, 2);
    const { walk } = beginWalk(kind, rowsFor(kind, 70, 2), start);
    complete(walk.tabu(1000));
    const { bits, flipCounts } = traceOf(walk);
    expect(flipCounts.reduce((sum, count) => sum + count)).toBe(1000);
    expect(start.map((bit, i) => bit ^ (flipCounts[i] & 1))).toEqual(bits);
  });

  it("takes the best move that is not tabu, or a tabu one that beats the best so far", () => {
    const [size, tenure] = [45, 20];
    let aspirations = 0;
    for (let seed = 0; seed < 8; seed++) {
      const rows = rowsFor(kind, size, seed);
      const bits = randomBits(size, seed);
      const { walk, release } = beginWalk(kind, rows, bits, { tenure, tenureSpread: 0 }, seed);
      const lastFlip = new Array(size).fill(Number.NEGATIVE_INFINITY);
      let aboveBest = 0;
      for (let move = 0; move < 100; move++) {
        const gains = naiveGains(rows, bits);
        const isTabu = (i) => move - lastFlip[i] <= tenure;
        const isAllowed = (i) => !isTabu(i) || aboveBest + gains[i] < -tolerance;
        complete(walk.tabu(1));
        const flipped = bits.findIndex((bit, i) => bit !== walk.bits[i]);
        expect(isAllowed(flipped)).toBe(true);
        expect(gains[flipped]).toBeCloseTo(Math.min(...gains.filter((_, i) => isAllowed(i))), 6);
        if (isTabu(flipped)) aspirations++;
        aboveBest = Math.max(0, aboveBest + gains[flipped]);
        lastFlip[flipped] = move;
        bits[flipped] ^= 1;
      }
      release();
    }
    expect(aspirations).toBeGreaterThan(0);
  });
});

describe("16-bit gains", () => {
  const SIZE = 450;

  /** Weights of one sign, whose sums leave 16 bits as more bits are set. */
  function lopsidedRows(sign, diagonal) {
    const rows = randomRows(SIZE, 5, { weight: (u) => sign * (100 + Math.floor(28 * u)) });
    for (let i = 0; i < SIZE; i++) rows[i][i] = diagonal;
    return rows;
  }

  function walked(kind, rows, start) {
    const begun = beginWalk(kind, rows, start);
    const overflowedAtOnce = begun.walk.overflowed;
    complete(begun.walk.tabu(2 * SIZE));
    return { ...begun, overflowedAtOnce };
  }

  it("take the same steps as 32-bit ones while they fit", () => {
    const [rows, start] = [rowsFor("narrow", 150, 3), randomBits(150, 3)];
    const { walk } = walked("narrow", rows, start);
    expect(walk.overflowed).toBe(false);
    expect(traceOf(walk)).toEqual(traceOf(walked("bytes", rows, start).walk));
  });

  it.each([
    ["fit", rowsFor("narrow", SIZE, 3)],
    ["overflow", risingRows()],
  ])("hop as 32-bit ones do when they %s", (_, rows) => {
    const start = new Uint8Array(SIZE);
    const wide = beginWalk("bytes", rows, start).walk;
    complete(wide.hop(HOPPING));

    const { arena, image } = layOut(rows);
    const landscape = new Landscape(arena, image);
    complete(landscape.fields.startAt(start));
    expect(traceOf(complete(landscape.hop(HOPPING, 1)))).toEqual(traceOf(wide));
  });

  it.each([
    ["from the start", lopsidedRows(1, -1), new Uint8Array(SIZE).fill(1), true],
    ["downwards on the way", lopsidedRows(-1, -1), new Uint8Array(SIZE), false],
    ["upwards on the way", risingRows(), new Uint8Array(SIZE), false],
  ])("give way to 32-bit ones on overflowing %s", (_, rows, start, atOnce) => {
    const narrow = walked("narrow", rows, start);
    expect([narrow.overflowedAtOnce, narrow.walk.overflowed]).toEqual([atOnce, true]);

    const { arena, image } = layOut(rows);
    const landscape = new Landscape(arena, image);
    complete(landscape.fields.startAt(start));
    const walk = complete(landscape.walk({ ...TENURE, moves: 2 * SIZE, patience: 2 * SIZE }, 1));
    expectInStep({ walk, unit: image.unit }, rows, start, 0);
    expect(traceOf(walk)).toEqual(traceOf(walked("bytes", rows, start).walk));
  });

  /** All bits but the first want to be set, and each of them pushes the first one's gain up. */
  function risingRows() {
    const rows = randomRows(SIZE, 6, { weight: (u) => (u < 0.5 ? -1 : 1) });
    for (let i = 1; i < SIZE; i++) [rows[0][i], rows[i][i]] = [127, -500];
    return rows;
  }
});
