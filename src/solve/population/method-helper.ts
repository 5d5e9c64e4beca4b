import type { State } from "../../problem/solution-space";
import { describe } from "../../support/errors";
import { rowOf } from "../run/stats";
import { UserCode } from "../run/user-code";
import { userEliteFor } from "../run/user-elite";
import type { Helper, Host } from "./helper";

/** A helper for each of the user's methods. Only their answers' bits or values are believed. */
export function methodHelpers<S extends State>({ view, pool, candidateOf }: Host<S>): Helper<S>[] {
  const { run, recasting } = view;
  const eliteOf = userEliteFor(view);
  return run.userMethods.map((method) => {
    const code = new UserCode(run, `the method ${describe(method.name)}`);
    return {
      concurrency: 1,
      get hasRetired(): boolean {
        return code.hasFailed;
      },
      async round(): Promise<() => void> {
        const [seed, elite] = [run.random.uint32(), eliteOf(pool.members)];
        const solution = await code.call({
          number: ++rowOf(run.stats, method.name).tasks,
          invoke: (signal) => method.run(elite, seed, signal),
          read: method.read,
        });
        if (!solution) return () => {};
        const enter = (): unknown => run.best.offer(solution, method.name);
        const candidate = candidateOf(recasting.project(solution));
        run.lateEntries.keepBest(candidate, enter);
        return () => {
          if (run.hasEnded) return;
          pool.offer(candidate);
          enter();
          run.stopIfGoodEnough();
        };
      },
    };
  });
}
