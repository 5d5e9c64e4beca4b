import { NONE } from "../constants";
import { get, put } from "./memory";
import { Walk } from "./walk";

/**
 * The paper's Algorithm 1: makes up to `moves` moves, and returns how many it made.
 * It ends early after `patience` moves without a new best.
 */
export function tabuMoves<W extends Walk>(walk: W, moves: i32, patience: i32): i32 {
  let made = 0;
  for (; made < moves && walk.movesSinceBest < patience; made++) {
    let i = walk.bestFreeMove();
    if (walk.overflowed) break;
    // Aspiration: a tabu move is allowed if it gives a new best. The margin keeps a return to the
    // best state from counting as one through rounding errors.
    const gapToBest = walk.bestEnergy - walk.energy;
    const aspirating = walk.bestTabuMoveBelow(min(gapToBest * (1 + 1e-9), walk.gainOf(i)));
    if (aspirating !== NONE) i = aspirating;

    const until = walk.clock + walk.tenure + walk.randomBelow(walk.tenureSpread + 1);
    put<u32>(walk.tabuUntil, i, until);
    if (aspirating === NONE) {
      walk.setTabu(i, true);
      schedule(walk, i, until);
    }
    releaseDue<W>(walk);
    put<i32>(walk.recent, <i32>walk.clock & walk.wheelMask, i);
    walk.flip(i);
  }
  return made;
}

function schedule(walk: Walk, i: i32, until: u32): void {
  const slot = <i32>until & walk.wheelMask;
  put<i32>(walk.nextInSlot, i, get<i32>(walk.wheel, slot));
  put<i32>(walk.wheel, slot, i);
}

function releaseDue<W extends Walk>(walk: W): void {
  const slot = <i32>walk.clock & walk.wheelMask;
  let i = get<i32>(walk.wheel, slot);
  put<i32>(walk.wheel, slot, NONE);
  while (i !== NONE) {
    const next = get<i32>(walk.nextInSlot, i);
    const until = get<u32>(walk.tabuUntil, i);
    // A move by aspiration extends the tenure, but leaves the variable in its old slot.
    if (<i32>(until - walk.clock) > 0) schedule(walk, i, until);
    else walk.setTabu(i, false);
    i = next;
  }
}
