import type { Random } from "../../model/random";
import type { SpinGraph } from "../../model/spin-graph";
import type { MergePlan } from "../../search/graph/recombination";
import type { Effort } from "./effort";
import { between, type Method, tune } from "./method";

/** The methods for a problem that is seen as a graph. */
export function graphMethods(
  { size, columns }: SpinGraph,
  effort: Effort,
  weight: number,
): Method[] {
  const sweepWork = 600 + 2 * size + 0.4 * columns.length;
  // A small graph has nothing to gain from a very slow cooling.
  const sweepsAt = (index: number): number =>
    Math.min(effort(index, sweepWork), Math.ceil(size ** 2 / 8));
  const merging = (random: Random, sweeps: number): MergePlan => ({
    cooling: {
      sweeps: Math.ceil(10 + Math.min(tune("mx", 300), sweeps * tune("ms", 0.25))),
      hot: tune("mh", 0.4),
      cold: tune("mc", 0.05),
    },
    partners: 4 + random.below(3),
    rounds: tune("mr", 3),
    innerRounds: tune("mi", 3),
  });
  const fresh: Method = {
    name: "annealing",
    weight: weight * tune("wa", 1),
    needs: 0,
    task: ({ random, index }) => ({
      kind: "annealing",
      cooling: {
        sweeps: sweepsAt(index),
        hot: between(random, 0.3, 0.45),
        cold: tune("cold", 0.08),
      },
      merging: merging(random, sweepsAt(index)),
      seed: random.seed(),
    }),
  };
  const reheated: Method = {
    name: "reheating",
    weight: weight * tune("wr", 1),
    needs: 1,
    task: ({ pool, random, index }) => ({
      kind: "annealing",
      start: pool.draw(1, random, tune("rb", 2))[0],
      cooling: {
        sweeps: Math.ceil(sweepsAt(index) * tune("rs", 0.5)),
        hot: between(random, tune("r0", 0.15), tune("r1", 0.28)),
        cold: tune("cold", 0.08),
      },
      merging: merging(random, sweepsAt(index)),
      seed: random.seed(),
    }),
  };
  const contracted: Method = {
    name: "contraction",
    weight: weight * tune("wk", 0.5),
    needs: 2,
    task: ({ pool, random, index }) => ({
      kind: "contraction",
      parents: pool.draw(
        tune("kp", 3) + random.below(tune("kpr", 6)),
        random,
        2 + random.below(pool.members.length),
      ),
      merging: merging(random, sweepsAt(4 + index)),
      seed: random.seed(),
    }),
  };
  return [fresh, reheated, contracted].filter((method) => method.weight > 0);
}
