import { REAL } from "../../problem/program";
import { Regions } from "./regions";
import { boxAround, iterationsOf, solve, type Workbench } from "./workbench";

const FIRST_SIZE = 40;
/** A neighbourhood's tree is cut off after this many nodes, or iterations for each of its rows. */
const [MOST_NODES, MOST_ITERATIONS_PER_ROW, LEAST_ITERATIONS] = [100, 5, 5000];
/** A neighbourhood grows by the first factor if it was solved with no gain, and shrinks if it was not. */
const [GROWTH, SHRINKING] = [1.1, 0.8];
/** A kind's gain and work are forgotten by this factor with each search of any kind. */
const MEMORY = 0.97;
/** A kind that gains nothing is tried this often, beside the best. */
const LEAST_SHARE = 0.15;

/** A small tree needs none of HiGHS's own searches of neighbourhoods, nor its costlier preparations. */
const OPTIONS = {
  mip_max_nodes: MOST_NODES,
  mip_rel_gap: 1e-7,
  mip_allow_restart: false,
  mip_detect_symmetry: false,
  mip_heuristic_run_rins: false,
  mip_heuristic_run_rens: false,
  mip_heuristic_run_root_reduced_cost: false,
  mip_heuristic_run_feasibility_jump: false,
  mip_pscost_minreliable: 0,
};

interface Kind {
  region(size: number, best: Float64Array): Uint8Array;
  /** Whether the reals outside the region may change too. */
  readonly opensAllReals: boolean;
  size: number;
  gain: number;
  work: number;
  /** Its work so far, divided by its share at the time. The least goes next. */
  virtualTime: number;
}

/** Fixes most integers of the best point, and has HiGHS search the rest (Pochet and Wolsey, 2006). */
export class NeighbourhoodSearch {
  readonly #bench: Workbench;
  readonly #regions: Regions;
  readonly #kinds: Kind[];

  constructor(bench: Workbench) {
    const { random } = bench;
    const regions = new Regions(bench.program, random);
    const strands: Kind["region"] = (size) => regions.strands(size);
    const slab: Kind["region"] = (size) =>
      regions.slab(size, Math.ceil(size / (2 + random.below(8))));
    const disputed: Kind["region"] = (size, best) => {
      const { relaxed, other } = bench;
      return regions.disputed(
        size,
        best,
        (random.below(4) > 0 ? relaxed : other) ?? relaxed ?? best,
      );
    };
    const kinds: [Kind["region"], boolean][] = [
      [strands, false],
      [slab, false],
      [strands, true],
      [slab, true],
      [disputed, true],
    ];
    this.#bench = bench;
    this.#regions = regions;
    this.#kinds = kinds.map(([region, opensAllReals]) => {
      return { region, opensAllReals, size: FIRST_SIZE, gain: 0, work: 0, virtualTime: 0 };
    });
  }

  get isOfUse(): boolean {
    return this.#bench.best !== undefined && this.#regions.integerCount > FIRST_SIZE;
  }

  step(): void {
    const bench = this.#bench;
    const kind = this.#kinds.reduce((a, b) => (b.virtualTime < a.virtualTime ? b : a));
    const [began, before] = [bench.now, bench.rank.energy];
    const isSolved = this.#search(kind, bench.best as Float64Array);
    const [work, gain] = [bench.now - began, before - bench.rank.energy];
    const factor = !isSolved ? SHRINKING : gain > 0 ? 1 : GROWTH;
    kind.size = Math.min(Math.max(kind.size * factor, 10), 0.8 * this.#regions.integerCount);
    for (const one of this.#kinds) [one.gain, one.work] = [MEMORY * one.gain, MEMORY * one.work];
    kind.gain += gain;
    kind.work += work;
    const rateOf = (one: Kind): number => one.gain / (one.work || 1);
    const share = rateOf(kind) / Math.max(...this.#kinds.map(rateOf), Number.MIN_VALUE);
    kind.virtualTime += work / (LEAST_SHARE + share);
  }

  /** Returns whether the neighbourhood was searched to its end. */
  #search(kind: Kind, best: Float64Array): boolean {
    const bench = this.#bench;
    const { program, highs, setup } = bench;
    const { callbackType, modelStatus } = highs.constants;
    const isInRegion = kind.region(Math.ceil(kind.size), best);
    const isFreeReal = (j: number): boolean =>
      kind.opensAllReals || this.#regions.isSlack(j) || j >= setup.program.lower.length;
    const isOpen = (j: number): boolean =>
      isInRegion[j] > 0 || ((program.traits[j] & REAL) !== 0 && isFreeReal(j));
    const { model, part } = bench.modelWithin(boxAround(program, best, isOpen));
    try {
      const mostIterations = LEAST_ITERATIONS + MOST_ITERATIONS_PER_ROW * part.low.length;
      let found: Float64Array | undefined;
      model.options.set(OPTIONS);
      const start = part.valuesAt(best);
      model.setSolution({ colValue: start });
      const status = solve(model, {
        [callbackType.mipInterrupt](event): undefined {
          if (Number(event.data.mip_total_lp_iterations) > mostIterations) event.interrupt();
        },
        [callbackType.mipImprovingSolution]({ data }): undefined {
          found = data.mip_solution;
        },
      });
      bench.count(bench.workOf(part.lower.length + iterationsOf(model), part.low.length));
      if (found?.some((value, j) => Math.abs(value - start[j]) > 1e-6))
        bench.offer(part.pointAt(found));
      return status === modelStatus.optimal;
    } finally {
      model.dispose();
    }
  }
}
