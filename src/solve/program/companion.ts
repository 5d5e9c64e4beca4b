import { hasTrait, REAL } from "../../problem/program";
import type { PointOutcome } from "../../search/candidate";
import type { Companion } from "../population/companion";
import type { Host } from "../population/helper";
import { Amounts, type AmountsState } from "./amounts";
import { Bounding } from "./bounding";
import type { Partner } from "./partner";
import type { ProgramRecord } from "./program-record";

/** What works beside a program's tasks: its bounds, its exact amounts and the caller's partners. */
export function programCompanion(
  record: ProgramRecord,
  partners: readonly Partner[],
  host: Host<Float64Array>,
  saved: unknown,
): Companion<Float64Array> {
  const { pacer } = record.run;
  const bounding = new Bounding(record, host);
  const amounts = hasTrait(record.stage.program, REAL)
    ? new Amounts(record, host, saved as AmountsState | undefined)
    : undefined;
  const helpers = partners.flatMap(({ name, join }) => join(name, record, host) ?? []);
  return {
    helpers,
    async afterTask(outcome: PointOutcome): Promise<void> {
      // Where the simplex method copes, its trees already give their points the best amounts.
      if (amounts && !bounding.hasSimplexBound) await pacer.run(amounts.afterTask(outcome));
      await pacer.run(bounding.afterTask(outcome));
      for (const helper of helpers) await helper.afterTask(outcome);
    },
    isConclusive: () => record.isProven,
    save: () => amounts?.state,
  };
}
