import type { Entry } from "../problem/entries";
import { IsingModel } from "../problem/ising-model";
import { agreement, GUESSING, gather, shareRight, type Trial } from "./evidence";
import type { MachineTester } from "./machine-tester";

const COUPLING = 4;
/** Holds the first spin of a pair, whatever the second does. */
const ANCHOR = 7;

/** Checks that coupled pairs, without fields, line up as their couplings say. */
export async function checkCouplings(tester: MachineTester, size: number): Promise<void> {
  const trial = (): Trial => {
    const pairs = randomPairs(tester, size);
    const wanted = tester.randomSpins(pairs.length);
    const couplings = pairs.map(([i, j], k): Entry => [i, j, -COUPLING * wanted[k]]);
    return {
      problem: IsingModel.from({ h: new Float64Array(size), couplings }),
      wanted,
      observe: (spins: Int8Array): Int8Array =>
        Int8Array.from(pairs, ([i, j]) => spins[i] * spins[j]),
    };
  };
  const rounds = await gather(tester, { trial, leastRounds: 2 });
  if (agreement(rounds) >= GUESSING) return;
  const found = `With size ${size} and couplings alone, ${shareRight(rounds)} of the pairs are right; expected opposite spins where J > 0.`;
  if (agreement(rounds) <= -GUESSING) {
    tester.fail("coupling-sign", `${found} The sign of J is reversed.`);
  } else {
    tester.fail(
      "couplings-ignored",
      `${found} The couplings are ignored, misplaced or drowned in noise.`,
    );
  }
}

/** Checks the weight of J against that of h, on spins that the two pull opposite ways. */
export async function checkBalance(tester: MachineTester, size: number): Promise<void> {
  for (const [field, coupling, cause] of [
    [3, 2, "J counts too much: is each pair counted twice, or h dropped?"],
    [2, 3, "J counts too little: is it halved, or h doubled?"],
  ] as const) {
    const trial = (): Trial => tugOfWar(tester, size, field, coupling);
    const rounds = await gather(tester, { trial, leastRounds: 2 });
    // The margin is narrow, so a coarse or warm device may be undecided. Only the opposite is wrong.
    if (agreement(rounds) > -GUESSING) continue;
    tester.fail(
      "field-coupling-balance",
      `Where a field of ${field} and a coupling of ${coupling} pull against each other, ` +
        `${shareRight(rounds)} of the spins follow the stronger; expected all. ${cause}`,
    );
  }
}

function tugOfWar(tester: MachineTester, size: number, field: number, coupling: number): Trial {
  const pairs = randomPairs(tester, size);
  const signs = tester.randomSpins(size);
  const h = new Float64Array(size);
  const couplings = pairs.map(([anchor, pulled]): Entry => {
    h[anchor] = -ANCHOR * signs[anchor];
    h[pulled] = -field * signs[pulled];
    return [anchor, pulled, coupling * signs[anchor] * signs[pulled]];
  });
  return {
    problem: IsingModel.from({ h, couplings }),
    wanted: Int8Array.from(pairs, ([, pulled]) => Math.sign(field - coupling) * signs[pulled]),
    observe: (spins: Int8Array): Int8Array => Int8Array.from(pairs, ([, pulled]) => spins[pulled]),
  };
}

/** Pairs that share no spin, so that even a plain descent finds the ground state. */
function randomPairs({ random }: MachineTester, size: number): [number, number][] {
  const order = random.shuffle(Array.from({ length: size }, (_, i) => i));
  return Array.from({ length: size >> 1 }, (_, k) => [order[2 * k], order[2 * k + 1]]);
}
