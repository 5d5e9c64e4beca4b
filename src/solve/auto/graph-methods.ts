import type { Random } from "../../model/random";
import type { SpinGraph } from "../../model/spin-graph";
import type { MergePlan } from "../../search/graph/recombination";
import { between, type Method, tune } from "./method";

/** A task visits at most about this many edges, which takes a second or two. */
const MOST_EDGE_VISITS = 2e9;

/** The methods for a problem that is seen as a graph. */
export function graphMethods({ size, columns }: SpinGraph, weight: number): Method[] {
  const mostSweeps = Math.max(50, Math.min(20 * size, MOST_EDGE_VISITS / (size + columns.length)));
  // Each task is a little longer than the last, so that the effort suits however long the run is.
  const sweepsAt = (index: number): number =>
    Math.ceil(Math.min(mostSweeps, tune("g0", 20) + tune("g1", 20) * index));
  const merging = (random: Random, sweeps: number): MergePlan => ({
    cooling: {
      sweeps: Math.ceil(10 + sweeps * tune("ms", 0.25)),
      hot: tune("mh", 0.4),
      cold: tune("mc", 0.05),
    },
    partners: tune("mp", 2) + random.below(tune("mpr", 2)),
    rounds: tune("mr", 2),
    innerRounds: tune("mi", 1),
  });
  const fresh: Method = {
    name: "annealing",
    weight: weight * tune("wa", 1),
    needs: 0,
    task: ({ random, index }) => ({
      kind: "annealing",
      cooling: { sweeps: sweepsAt(index), hot: tune("hot", 0.35), cold: tune("cold", 0.06) },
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
      start: pool.draw(1, random, tune("rb", 4))[0],
      cooling: {
        sweeps: Math.ceil(sweepsAt(index) * tune("rs", 0.5)),
        hot: between(random, tune("r0", 0.12), tune("r1", 0.25)),
        cold: tune("cold", 0.06),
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
        tune("kp", 2) + random.below(tune("kpr", 4)),
        random,
        2 + random.below(pool.members.length),
      ),
      merging: merging(random, sweepsAt(index * tune("kg", 0.25))),
      seed: random.seed(),
    }),
  };
  return [fresh, reheated, contracted].filter((method) => method.weight > 0);
}
