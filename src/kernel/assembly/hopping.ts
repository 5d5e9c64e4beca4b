import { get, put } from "./memory";
import { Walk } from "./walk";

/** An increase in energy below this share of its terms is a rounding error. */
const ROUNDING: f64 = 1e-12;

/**
 * Basin hopping: hops until `moves` flips are made, and returns how many were. A hop that ends
 * higher is kept or undone by the Metropolis rule. After each such hop the temperature shifts by
 * up to `adaptationRate` of itself, so that `uphillShare` of them are kept.
 */
export function hopMoves<W extends Walk>(
  walk: W,
  moves: i32,
  tournamentSize: i32,
  uphillShare: f64,
  adaptationRate: f64,
): i32 {
  const first = walk.clock;
  while (<i32>(walk.clock - first) < moves && !walk.overflowed) {
    const before = walk.energy;
    const kicked = cheapestOf<W>(walk, tournamentSize);
    const roundingError = ROUNDING * (abs(before) + abs(walk.gainOf(kicked)));
    let length = hop<W>(walk, kicked);
    const increase = walk.energy - before;
    if (increase <= roundingError) continue;
    if (walk.temperature === 0) walk.temperature = increase;
    if (increase < walk.temperature * exponential(walk)) {
      walk.temperature *= 1 - adaptationRate * (1 - uphillShare);
    } else {
      walk.temperature *= 1 + adaptationRate * uphillShare;
      while (length > 0) walk.flip(get<i32>(walk.hopFlips, --length));
    }
  }
  return <i32>(walk.clock - first);
}

function cheapestOf<W extends Walk>(walk: W, tournamentSize: i32): i32 {
  let cheapest = walk.randomBelow(walk.size);
  for (let k = 1; k < tournamentSize; k++) {
    const candidate = walk.randomBelow(walk.size);
    if (walk.gainOf(candidate) < walk.gainOf(cheapest)) cheapest = candidate;
  }
  return cheapest;
}

/**
 * Flips `kicked`, and half the time one more variable at random. The others then descend with
 * `kicked` fixed, so that the descent does not simply undo the flip; after that it may flip too.
 * Returns the number of flips, which are listed in `hopFlips`.
 */
function hop<W extends Walk>(walk: W, kicked: i32): i32 {
  let extraFlips = walk.randomBelow(2);
  let isHeld = true;
  let length = 0;
  walk.setTabu(kicked, true);
  for (let i = kicked; length < walk.size; ) {
    walk.flip(i);
    put<i32>(walk.hopFlips, length++, i);
    i = extraFlips-- > 0 ? walk.randomBelow(walk.size) : kicked;
    if (i !== kicked) continue;
    i = walk.bestFreeMove();
    if (walk.overflowed) break;
    if (walk.gainOf(i) < 0) continue;
    if (!isHeld || walk.gainOf(kicked) >= 0) break;
    isHeld = false;
    walk.setTabu(kicked, false);
    i = kicked;
  }
  if (isHeld) walk.setTabu(kicked, false);
  return length;
}

/**
 * About −log₂ of a uniform random number, from a float's bits, as the kernel has no static data.
 */
function exponential(walk: Walk): f64 {
  const twoToThe32 = 0x4f800000;
  return <f64>(twoToThe32 - reinterpret<i32>(<f32>walk.random())) / <f64>(1 << 23);
}
