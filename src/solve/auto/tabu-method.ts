import type { TabuPlan } from "../../kernel/landscape";
import { alignedWith } from "../../search/elite-pool";
import type { Random } from "../../support/random";
import type { SolveOptions } from "../options";
import { between, type Method } from "./method";

/** Beyond this, a longer search of a huge problem would only hold up the other methods. */
const MOST_PATIENCE = 100_000;

/** A search that ends after `rounds` × n moves without a new best, unless the caller says otherwise. */
export function tabuPlan(size: number, rounds: number, options: SolveOptions): TabuPlan {
  const patience = Math.min(MOST_PATIENCE, Math.ceil(rounds * size) + 50);
  return {
    tenure: options.tenure ?? 1 + Math.floor(size / 200),
    tenureSpread: options.tenureSpread ?? 10,
    moves: options.movesPerSearch ?? 20 * patience,
    patience: options.movesPerSearch === undefined ? patience : Number.POSITIVE_INFINITY,
  };
}

/** Tabu search from a cross of two members, or from a shaken one. It serves on any problem. */
export function tabuMethod(
  size: number,
  options: SolveOptions,
  weight: number,
  needs: number,
): Method {
  // Starting a search costs as much as a thousand moves on a small problem, so those go on longer.
  const plan = tabuPlan(size, Math.max(2, Math.min(size / 12, 2000 / size)), options);
  return {
    name: "tabu",
    weight,
    needs,
    task({ pool, random }) {
      const parents = pool.draw(random.below(4) === 0 ? 1 : 2, random);
      const isFresh = parents.length === 0 || (needs === 0 && random.below(4) === 0);
      let start: Uint8Array;
      if (isFresh) start = random.bits(size);
      else if (parents.length === 1)
        start = shaken(parents[0], between(random, 0, 0.5) ** 2, random);
      else start = crossed(parents[0], alignedWith(parents[0], parents[1]), random);
      // Penalties call for a longer tenure than noise does.
      const tenure = options.tenure ?? plan.tenure + random.below(Math.min(8, size / 16));
      return { kind: "tabu", ...plan, tenure, start, seed: random.seed() };
    },
  };
}

/**
 * Many short searches, some of them from random states. Where a few variables outweigh the rest,
 * each setting of those is a basin that no search leaves, but there are few enough to try them.
 */
export function multistartMethod(size: number, options: SolveOptions): Method {
  const plan = tabuPlan(size, 0.25, options);
  const usual = tabuMethod(size, options, 0, 0);
  return {
    name: "multistart",
    // Its tasks are so short that each is charged many times its cost.
    weight: 100,
    needs: 0,
    task: (turn) => ({
      ...usual.task(turn),
      ...plan,
      ...(turn.random.below(3) === 0 && { start: turn.random.bits(size) }),
    }),
  };
}

/** Keeps what the parents agree on, and draws the rest. */
function crossed(a: Uint8Array, b: Uint8Array, random: Random): Uint8Array {
  const child = a.slice();
  for (let i = 0; i < child.length; i++) if (a[i] !== b[i]) child[i] = random.uint32() >>> 31;
  return child;
}

function shaken(parent: Uint8Array, share: number, random: Random): Uint8Array {
  const child = parent.slice();
  for (let k = share * child.length; k > 0; k--) child[random.below(child.length)] ^= 1;
  return child;
}
