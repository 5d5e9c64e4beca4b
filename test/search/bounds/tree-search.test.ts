import { describe, expect, it } from "vitest";
import { Arena } from "../../../src/kernel/arena";
import { kernelModule } from "../../../src/kernel/module";
import { graphOf } from "../../../src/problem/graph-conversion";
import { magnitudeOf } from "../../../src/problem/spin-graph";
import { evaluate } from "../../../src/problem/terms";
import { CycleRelaxation } from "../../../src/search/bounds/cycles";
import { Resolution } from "../../../src/search/bounds/resolution";
import { SemidefiniteRelaxation } from "../../../src/search/bounds/semidefinite";
import { SphereDecoding } from "../../../src/search/bounds/sphere-decoding";
import { wholeTree } from "../../../src/search/bounds/subtree";
import { runTreeTask } from "../../../src/search/bounds/tree-search";
import { MatrixObjective } from "../../../src/solve/matrix-objective";
import { complete } from "../../../src/support/steps";
import { KINDS, optimumOf } from "../../support/proof-problems";

const SEEDS = Array.from({ length: Number(process.env.PROOF_CASES ?? 3) }, (_, k) => k + 1);

describe.each([
  ["the semidefinite relaxation", SemidefiniteRelaxation],
  ["sphere decoding", SphereDecoding],
  ["the relaxation with odd cycles", CycleRelaxation],
])("a tree on %s, with no solution to start from and short tasks", (_, Kind) => {
  it.each(Object.keys(KINDS))("keeps a valid bound and ends at the optimum of %s", (kind) => {
    for (const seed of SEEDS) {
      const problem = KINDS[kind](20 + (seed % 3), seed);
      const optimum = optimumOf(problem);
      const { terms } = new MatrixObjective(problem, "min");
      const graph = complete(graphOf(terms));
      const { leastGain, error } = complete(Resolution.of(terms, 0));
      const arena = Arena.borrow(kernelModule(), 1);
      const relaxation = new Kind(arena, graph, complete(magnitudeOf(graph)));
      const open = [wholeTree(-Infinity)];
      let best = Infinity;
      while (open.length > 0) {
        const task = {
          subtree: open.shift(),
          cutoff: best - leastGain,
          leastGain,
          work: 5e5,
          seed,
        };
        const outcome = complete(runTreeTask(task, relaxation));
        expect(Math.abs(outcome.energy - evaluate(terms, outcome.solution))).toBeLessThanOrEqual(
          error,
        );
        best = Math.min(best, outcome.energy);
        open.push(...outcome.open);
        const bound = Math.min(best, ...open.map((subtree) => subtree.bound));
        expect(bound, `seed ${seed}`).toBeLessThanOrEqual(optimum + error);
      }
      arena.release();
    }
  });
});
