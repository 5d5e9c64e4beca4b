import { describe, expect, it } from "vitest";
import { Fields } from "../../src/kernel/fields";
import { borrowArenaFor, buildImage } from "../../src/kernel/image";
import { Lanes } from "../../src/kernel/lanes";
import { Oscillators } from "../../src/kernel/oscillators";
import { QuboMatrix } from "../../src/problem/qubo-matrix";
import { complete } from "../../src/support/steps";
import { integersUpTo, randomBits, randomRows, uniformStream } from "../support/problems";

/** The same dynamics in plain doubles, with the whole product worked out at each step. */
function reference(rows, start, { steps, firstSpring, lastSpring, coupling, timeStep }, bits) {
  const positions = Array.from(start) as number[];
  const momenta = positions.map(() => 0);
  let seen = Array.from(bits) as number[];
  for (let step = 0; step < steps; step++) {
    const spring = firstSpring + ((lastSpring - firstSpring) * step) / steps;
    for (const [i, row] of rows.entries()) {
      const pull = seen.reduce(
        (sum, u, j) => (j === i ? sum : sum + (row[j] + rows[j][i]) * u),
        row[i],
      );
      momenta[i] -= timeStep * (spring * positions[i] + coupling * pull);
      positions[i] += timeStep * momenta[i];
      if (Math.abs(positions[i]) > 1) [positions[i], momenta[i]] = [Math.sign(positions[i]), 0];
    }
    seen = positions.map((position) => Math.round(2 * (position + 1)) / 4);
  }
  return positions;
}

describe("the oscillators", () => {
  it.each([
    ["bytes", 100, integersUpTo(100)],
    ["shorts", 3000, integersUpTo(3000)],
    ["integers", 1e5, integersUpTo(1e5)],
    ["doubles", 1, (u) => Math.sqrt(u) * 3 - 2],
  ])("follow the equations of motion in %s", (lanes, range, weight) => {
    const size = 131;
    const rows = randomRows(size, 1, { weight });
    const { terms } = QuboMatrix.fromDense(rows);
    const arena = borrowArenaFor(terms);
    const image = complete(buildImage(arena, terms));
    expect(image.lanes).toBe(Lanes[lanes]);
    const fields = new Fields(arena, image);
    const bits = randomBits(size, 2);
    complete(fields.startAt(bits));
    const next = uniformStream(3);
    const start = Float32Array.from(bits, () => 2 * next() - 1);
    const drive = {
      steps: 8,
      firstSpring: 0.8,
      lastSpring: 0.3,
      coupling: 0.2 / range,
      timeStep: 0.7,
    };

    const oscillators = new Oscillators(arena, image);
    oscillators.positions.set(start);
    const sides = complete(oscillators.run(fields, drive));
    for (const [i, position] of reference(rows, start, drive, bits).entries()) {
      expect(oscillators.positions[i]).toBeCloseTo(position, 3);
      expect(sides[i]).toBe(Number(position > 0));
    }
  });
});
