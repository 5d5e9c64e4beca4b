import { hasTrait, REAL } from "../../problem/program";
import type { PointOutcome } from "../../search/candidate";
import { asksForProof } from "../options";
import type { Companion } from "../population/companion";
import { Amounts, type AmountsState } from "./amounts";
import { Bounding } from "./bounding";
import type { Partner, PartnerSetting } from "./partner";

/** What works beside a program's tasks: its bounds, its exact amounts and the caller's partners. */
export function programCompanion(
  setting: PartnerSetting,
  partners: readonly Partner[],
  saved: unknown,
): Companion<Float64Array> {
  const { record, host } = setting;
  const { epochs, options, pacer } = record.run;
  const bounding = new Bounding(record, host);
  const amounts = hasTrait(record.stage.program, REAL)
    ? new Amounts(record, host, saved as AmountsState | undefined)
    : undefined;
  const helpers = partners.map((partner) => partner.join(setting));
  const hasPartner = (): boolean => helpers.some(({ hasRetired }) => !hasRetired);
  epochs.waitForProof(() => bounding.isUnderWay || (asksForProof(options) && hasPartner()));
  return {
    helpers,
    async afterTask(outcome: PointOutcome): Promise<void> {
      // A partner gives points their best amounts, and so do the trees where the simplex method copes.
      const isServed = bounding.hasSimplexBound || hasPartner();
      if (amounts && !isServed) await pacer.run(amounts.afterTask(outcome));
      await pacer.run(bounding.afterTask(outcome));
      for (const helper of helpers) await helper.afterTask();
    },
    isConclusive: () => record.isProven,
    save: () => amounts?.state,
  };
}
