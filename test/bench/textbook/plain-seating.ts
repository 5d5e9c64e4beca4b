import { Random } from "../../../src/support/random";
import { type Party, range } from "../../support/textbook-models";

const [HOT, COLD] = [4, 0.5];
/** What parting a couple costs, or seating a feud together. */
const PENALTY = 25;

/** One annealing by swaps of two guests. The best joy of a seating that keeps the rules. */
export function plainSeatingJoy(party: Party, seed: number, limitMs: number): number {
  const { guests, seats, friends, couples, feuds } = party;
  const random = new Random(seed);
  const tables = guests / seats;
  const weight = new Int32Array(guests * guests);
  const links = range(guests).map((): number[] => []);
  const rules = [
    ...couples.map((pair) => [...pair, PENALTY]),
    ...feuds.map((pair) => [...pair, -PENALTY]),
  ];
  for (const [a, b, joy] of [...friends, ...rules]) {
    if (weight[a * guests + b] === 0) links[a].push(b) && links[b].push(a);
    weight[a * guests + b] = weight[b * guests + a] += joy;
  }
  const tableOf = random.shuffle(Int32Array.from(links, (_, guest) => guest % tables));
  const joyAt = new Int32Array(guests * tables);
  const add = (a: number, sign: number): void => {
    for (const b of links[a]) joyAt[b * tables + tableOf[a]] += sign * weight[a * guests + b];
  };
  for (const guest of range(guests)) add(guest, 1);
  const share = ([a, b]: number[]): boolean => tableOf[a] === tableOf[b];
  let best = -Infinity;
  const began = performance.now();
  for (let done = 0; done < 1; done = (performance.now() - began) / limitMs) {
    const temperature = HOT * (COLD / HOT) ** done;
    for (let k = 0; k < 10_000; k++) {
      const a = random.below(guests);
      const b = random.below(guests);
      const s = tableOf[a];
      const t = tableOf[b];
      const gains =
        joyAt[a * tables + t] -
        joyAt[a * tables + s] +
        joyAt[b * tables + s] -
        joyAt[b * tables + t];
      if (s === t || gains - 2 * weight[a * guests + b] < temperature * Math.log(random.fraction()))
        continue;
      add(a, -1);
      add(b, -1);
      tableOf[a] = t;
      tableOf[b] = s;
      add(a, 1);
      add(b, 1);
    }
    if (!couples.every(share) || feuds.some(share)) continue;
    best = Math.max(
      best,
      friends.filter(share).reduce((total, [, , joy]) => total + joy, 0),
    );
  }
  return best;
}
