import type { CallbackData, Highs } from "highs";
import { solve, type Workbench } from "./workbench";

/** A bound that is taken on trust is lowered by this share, which is HiGHS's usual tolerance. */
const TRUST_SHARE = 1e-6;
/** What HiGHS does between two looks at its limits counts as at least this many iterations. */
const ITERATIONS_PER_CALL = 2;

/** What HiGHS says of its tree. */
export interface TreeProgress {
  readonly bound: number;
  readonly hasLeftRoot: boolean;
}

/**
 * HiGHS's own branch and cut on the whole program, in one solve. `giveWay` is called whenever HiGHS looks
 * at its limits, and other work is done from within it.
 */
export function searchWholeTree(
  bench: Workbench,
  highs: Highs,
  giveWay: (progress: TreeProgress) => void,
): void {
  const { program, setup } = bench;
  const { callbackType, modelStatus } = highs.constants;
  const { model, part } = bench.modelWithin(program, highs);
  let [iterations, bound] = [0, -Infinity];
  let known: Float64Array | undefined;
  const trust = (strict: number | undefined): void => {
    if (!setup.isTrusted || strict === undefined || !(strict > bound && strict < Infinity)) return;
    bound = strict;
    const safe = strict - TRUST_SHARE * Math.max(1, Math.abs(strict));
    bench.report({ kind: "bound", bound: { safe, strict } });
  };
  const keepUp = ({
    mip_total_lp_iterations,
    mip_dual_bound,
    mip_node_count,
  }: CallbackData): void => {
    const total = Math.max(iterations, Number(mip_total_lp_iterations ?? 0));
    bench.count(bench.workOf(total - iterations + ITERATIONS_PER_CALL, part.low.length));
    iterations = total;
    trust(mip_dual_bound);
    giveWay({ bound: mip_dual_bound ?? -Infinity, hasLeftRoot: Number(mip_node_count) > 0 });
  };
  model.options.set({ mip_rel_gap: 0 });
  const status = solve(model, {
    [callbackType.mipInterrupt]: ({ data }) => void keepUp(data),
    [callbackType.mipImprovingSolution]({ data }): undefined {
      if (data.mip_solution) bench.offer(part.pointAt(data.mip_solution));
    },
    [callbackType.mipUserSolution](event): undefined {
      if (!bench.best || bench.best === known) return;
      known = bench.best;
      event.setSolution(part.valuesAt(known));
    },
  });
  if (status === modelStatus.optimal) {
    bench.offer(part.pointAt(model.getSolution().colValue));
    const hasIntegers = Number(model.info.get("mip_node_count")) >= 0;
    trust(hasIntegers ? Number(model.info.get("mip_dual_bound")) : model.getObjectiveValue());
  } else if (status === modelStatus.infeasible && setup.isTrusted && !bench.best) {
    const conflict = new Int32Array(setup.program.rows.count).map((_, row) => row);
    bench.report({ kind: "conflict", conflict });
  }
  model.dispose();
}
