import { Random } from "../../support/random";

/** A chain of two lines that touch, or of one line named twice. */
export type LinePair = readonly [number, number];

/** More pairs than this only arise where single lines already touch each other. */
const MOST_PAIRS = 300_000;
/** The search may weigh so many pairs for its swaps, which takes about a second. */
const SWAP_WORK = 4e7;
const MOST_SWAPS = 4000;
const TENURE = 7;
/** Swaps make the chains half as long again, which a clique that is hardly larger does not repay. */
const LEAST_GAIN = 0.016;

const [TOUCHES, SHARES] = [1, 2];

/**
 * As many chains as can be found that share no line and all touch each other: a tabu search for a
 * maximum clique. `touches[a][b]` counts the edges between two lines, up to 2. Lines of like `places` are paired if they
 * can be, which lays the bends along a diagonal and lets half of each chain be trimmed.
 */
export function pairLines(touches: readonly Uint8Array[], places: readonly number[]): LinePair[] {
  const pairs = pairsByPromise(touches, places);
  const [firsts, seconds] = [0, 1].map((side) => Uint16Array.from(pairs, (pair) => pair[side]));
  /** For each pair, the members that it clashes with, and the exclusive or of their numbers. */
  const [clashes, culprits] = [new Int32Array(pairs.length), new Int32Array(pairs.length)];
  const tabuUntil = new Int32Array(pairs.length);
  const relations = new Uint8Array(touches.length);
  const members = new Set<number>();

  function toggle(member: number): void {
    const change = members.delete(member) ? -1 : 1;
    if (change > 0) members.add(member);
    const [a, b] = pairs[member];
    for (let line = 0; line < relations.length; line++) {
      relations[line] = touches[a][line] | touches[b][line] ? TOUCHES : 0;
    }
    relations[a] = relations[b] = SHARES;
    for (let k = 0; k < clashes.length; k++) {
      if ((relations[firsts[k]] | relations[seconds[k]]) === TOUCHES) continue;
      clashes[k] += change;
      culprits[k] ^= member;
    }
  }

  const random = new Random(0);
  let swapsLeft = Math.min(MOST_SWAPS, SWAP_WORK / pairs.length);
  const records: number[][] = [[]];
  let greedySize = 0;
  for (let move = 1; swapsLeft > 0; move++) {
    const swaps: number[] = [];
    let chosen = -1;
    for (let k = 0; k < clashes.length && chosen < 0; k++) {
      if (clashes[k] > 1 || tabuUntil[k] > move) continue;
      if (clashes[k] === 0) chosen = k;
      else if (culprits[k] !== k) swaps.push(k);
    }
    if (chosen < 0) {
      greedySize ||= members.size;
      swapsLeft--;
      if (swaps.length === 0) continue;
      chosen = swaps[Math.floor(swaps.length * random.fraction() ** 2)];
      tabuUntil[culprits[chosen]] = move + TENURE + random.below(TENURE);
      toggle(culprits[chosen]);
    }
    toggle(chosen);
    if (members.size === records.length) records.push([...members]);
  }
  const size = Math.max(greedySize, Math.ceil((1 - LEAST_GAIN) * (records.length - 1)));
  return records[size].map((member) => pairs[member]);
}

/**
 * Every possible chain. Those whose lines touch the most others, and lie alike, come first. Lines
 * with several edges between them run side by side, and touch no more together than alone.
 */
function pairsByPromise(touches: readonly Uint8Array[], places: readonly number[]): LinePair[] {
  const counts = touches.map((row) => row.reduce((sum, touch) => sum + Math.sign(touch), 0));
  const isCrowded = counts.reduce((sum, count) => sum + count) > 2 * MOST_PAIRS;
  const pairs: LinePair[] = touches.map((_, a) => [a, a]);
  for (let a = 0; a < touches.length && !isCrowded; a++) {
    for (let b = 0; b < a; b++) if (touches[a][b]) pairs.push([a, b]);
  }
  const most = Math.max(1, ...counts);
  // A line that touches only those of the other direction would make them all reach out to it.
  const isPoor = (a: number, b: number): boolean =>
    a === b ? counts[a] < 0.75 * touches.length : touches[a][b] > 1;
  const promiseOf = ([a, b]: LinePair): number =>
    Math.min(counts[a], counts[b]) / most - Math.abs(places[a] - places[b]) - Number(isPoor(a, b));
  return pairs.sort((p, q) => promiseOf(q) - promiseOf(p));
}
