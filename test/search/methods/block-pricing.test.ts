import { Model, not, sum } from "icd2s";
import { expect, it } from "vitest";
import { Random } from "../../../src/support/random";
import { rosterCost } from "../../support/application-costs";
import { plantedWard } from "../../support/application-data";
import { statedRoster, statedRosterOfBinaries } from "../../support/application-models";
import { colouringModel, plantedGraph, range } from "../../support/textbook-models";
import { expectUnsuited, provenWithout, solveAlone } from "./alone";

it.each([
  ["choices", statedRoster],
  ["binaries", statedRosterOfBinaries],
])("block-pricing finds a planted roster that is written with %s", async (_, state) => {
  const ward = plantedWard(8, 3, 1);
  for (const hasSideRule of [false, true]) {
    const { model, answerOf } = state(ward, hasSideRule);
    const result = await solveAlone("block-pricing", model, { targetObjective: 0, maxEpochs: 12 });
    expect(rosterCost(ward, answerOf(result), hasSideRule)).toBe(0);
  }
});

const [UNITS, HOURS] = [3, 14];

/** Units that run for at least two hours at a time and at most four, to meet a demand. */
function plant({ isByHour = false, demandWeight = undefined, runWeight = undefined } = {}) {
  const random = new Random(1);
  const model = new Model();
  const bits = model.binaries("on", isByHour ? [HOURS, UNITS] : [UNITS, HOURS]);
  const on = isByHour ? range(UNITS).map((unit) => bits.map((hour) => hour[unit])) : bits;
  for (const own of on) {
    for (const hour of range(HOURS - 2)) {
      const starts = own[hour + 1].minus(own[hour]);
      model.require(own[hour + 2].atLeast(starts), { weight: runWeight });
      model.require(own[hour + 2].atMost(starts.plus(1)));
    }
    for (const hour of range(HOURS - 4)) model.require(sum(own.slice(hour, hour + 5)).atMost(4));
  }
  for (const hour of range(HOURS)) {
    const running = sum(on.map((own) => own[hour]));
    model.require(running.atLeast(1 + random.below(2)), { weight: demandWeight });
  }
  const cost = sum(on.flat().map((bit) => bit.times(1 + random.below(9))));
  return { model: model.minimize(cost), on, cost };
}

const uneven = (own) => sum(own.map((bit, hour) => bit.times(50 + hour * hour)));

it.each(
  Object.entries({
    "links that must hold": () => plant().model,
    "soft links": () => plant({ demandWeight: 6 }).model,
    "soft rules within blocks": () => plant({ runWeight: 2 }).model,
    "variables that are declared hour by hour": () => plant({ isByHour: true }).model,
    "totals that are soft"() {
      const { model, on } = plant({ demandWeight: 20 });
      for (const own of on) model.require(uneven(own).atLeast(800), { weight: 0.1 });
      return model;
    },
    "totals with too many values for a diagram"() {
      const { model, on } = plant({ demandWeight: 20 });
      for (const own of on) {
        model.require(uneven(own).atLeast(700));
        model.require(uneven(own).atMost(730));
      }
      return model;
    },
    "rules on pairs of blocks"() {
      const { model, on } = plant({ demandWeight: 20 });
      for (const hour of range(HOURS)) model.require(on[0][hour].atMost(not(on[1][hour])));
      return model;
    },
    "a variable that all blocks share"() {
      const { model, on, cost } = plant({ demandWeight: 20 });
      const most = model.integer("most", 0, 100);
      for (const own of on) model.require(sum(own).atMost(most));
      return model.minimize(cost.plus(most.times(5)));
    },
  }),
)("reaches the proven optimum with %s", async (_, build) => {
  const model = build();
  const optimum = await provenWithout("block-pricing", model);
  const { feasible, objective } = await solveAlone("block-pricing", model);
  expect(feasible).toBe(true);
  expect(objective).toBeCloseTo(optimum, 9);
});

it("leaves a colouring to its own method, though each colour would make a block", async () => {
  await expectUnsuited("block-pricing", colouringModel(plantedGraph(24, 6, 0.5, 1), 6));
});

it("leaves alone a model whose rows do not fall into blocks", async () => {
  await expectUnsuited("block-pricing", colouringModel(plantedGraph(60, 5, 0.2, 1), 5));
});
