import { get, put } from "./memory";
import { Walk } from "./walk";

/** A climb below this share of the gains that made it is only their rounding. */
const ROUNDING: f64 = 1e-12;

/**
 * Basin hopping: hops until `moves` flips are made, and returns how many were. A hop that ends
 * higher is kept or undone by the Metropolis rule. After each such hop the temperature shifts by
 * up to `agility` of itself, so that `uphillShare` of them are kept.
 */
export function hopMoves<W extends Walk>(
  walk: W,
  moves: i32,
  tournamentSize: i32,
  uphillShare: f64,
  agility: f64,
): i32 {
  const first = walk.clock;
  while (<i32>(walk.clock - first) < moves && !walk.overflowed) {
    const before = walk.energy;
    const kicked = cheapestOf<W>(walk, tournamentSize);
    const noise = ROUNDING * (abs(before) + abs(walk.gainOf(kicked)));
    let length = hop<W>(walk, kicked);
    const climb = walk.energy - before;
    if (climb <= noise) continue;
    if (walk.temperature === 0) walk.temperature = climb;
    if (climb < walk.temperature * exponential(walk)) {
      walk.temperature *= 1 - agility * (1 - uphillShare);
    } else {
      walk.temperature *= 1 + agility * uphillShare;
      while (length > 0) walk.flip(get<i32>(walk.hopFlips, --length));
    }
  }
  return <i32>(walk.clock - first);
}

function cheapestOf<W extends Walk>(walk: W, tournamentSize: i32): i32 {
  let cheapest = walk.randomBelow(walk.size);
  for (let k = 1; k < tournamentSize; k++) {
    const rival = walk.randomBelow(walk.size);
    if (walk.gainOf(rival) < walk.gainOf(cheapest)) cheapest = rival;
  }
  return cheapest;
}

/**
 * Flips `kicked`, and half the time one more at random. It holds `kicked` while the others descend,
 * so that they mend what it broke; then it may follow them. Returns the number of flips, which are
 * listed in `hopFlips`.
 */
function hop<W extends Walk>(walk: W, kicked: i32): i32 {
  let companions = walk.randomBelow(2);
  let isHeld = true;
  let length = 0;
  walk.setTabu(kicked, true);
  for (let i = kicked; length < walk.size; ) {
    walk.flip(i);
    put<i32>(walk.hopFlips, length++, i);
    i = companions-- > 0 ? walk.randomBelow(walk.size) : kicked;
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

/** About −log₂ of a random fraction, read off a float's bits: the kernel keeps no tables. */
function exponential(walk: Walk): f64 {
  const twoToThe32 = 0x4f800000;
  return <f64>(twoToThe32 - reinterpret<i32>(<f32>walk.random())) / <f64>(1 << 23);
}
