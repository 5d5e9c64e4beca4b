// Mostly real models: icd2s with highsMethod, beside npm's HiGHS alone.
// Both get the same processor time, summed over their threads, so other load and the cores matter little.
import { join } from "node:path";
import loadHighs from "highs";
import { writeProblem } from "../../src/formats";
import { highsMethod } from "../../src/highs";
import { lotSizing, unitCommitment } from "../support/real-models";
import { benchmarkCommand, positive, whole } from "./harness/flags";
import { rewriteSection, table } from "./harness/report";

const lots =
  (items, periods, more = {}) =>
  (seed) =>
    lotSizing({ items, periods, seed, ...more });
const units = (units, hours) => (seed) => unitCommitment({ units, hours, seed });

/** The method was tuned on the first list with seed 1. The second was held back. */
const SETS = {
  tuning: {
    "lots-20x24": lots(20, 24),
    "lots-60x30": lots(60, 30, { load: 0.95 }),
    "lots-30x16-3-levels": lots(30, 16, { levels: 3 }),
    "units-30x48": units(30, 48),
    "units-100x24": units(100, 24),
  },
  "held-back": {
    "lots-10x12": lots(10, 12),
    "lots-15x40": lots(15, 40, { load: 0.9 }),
    "lots-40x20": lots(40, 20, { load: 1 }),
    "lots-120x24": lots(120, 24),
    "lots-24x24-2-levels": lots(24, 24, { levels: 2 }),
    "lots-48x12-4-levels": lots(48, 12, { levels: 4, load: 0.75 }),
    "units-10x24": units(10, 24),
    "units-20x96": units(20, 96),
    "units-50x36": units(50, 36),
    "units-150x48": units(150, 48),
  },
};

const flags = benchmarkCommand("Compares highsMethod with HiGHS alone on mostly real models.")
  .option("--set <name>", "held-back or tuning", "held-back")
  .option("--only <text>", "the models whose names have this", "")
  .option("--seconds <limit>", "the time that HiGHS alone gets", positive, 5)
  .option("--seed <n>", "of the models and the runs", whole, 5)
  .option("--quick", "only HiGHS alone and the run of equal time")
  .parse()
  .opts();

const highs = await loadHighs();

function processorSeconds() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

async function solveWithin(seconds, model, methods) {
  const end = processorSeconds() + seconds;
  const controller = new AbortController();
  const watch = setInterval(() => processorSeconds() >= end && controller.abort(), 10);
  const limits = { timeLimitMs: 5000 * seconds, signal: controller.signal };
  const result = await model.solve({ ...limits, seed: flags.seed, threads: 1, methods });
  clearInterval(watch);
  return result;
}

/** Its time includes neither loading HiGHS nor reading the model, while ours does. */
function highsAlone(model) {
  return highs.withModel({ format: "lp", data: writeProblem({ model }, "lp").text() }, (own) => {
    own.options.set({ output_flag: false, time_limit: flags.seconds });
    const began = processorSeconds();
    own.run();
    const seconds = processorSeconds() - began;
    return { objective: own.getObjectiveValue(), bound: own.info.get("mip_dual_bound"), seconds };
  });
}

const percent = (share) => (Number.isFinite(share) ? `${(100 * share).toFixed(2)}%` : "none");
const rows = [];
for (const [name, build] of Object.entries(SETS[flags.set])) {
  if (!name.includes(flags.only)) continue;
  const model = build(flags.seed);
  const peer = highsAlone(model);
  const solve = (factor, methods) => solveWithin(factor * peer.seconds, model, methods);
  const equal = await solve(1, [highsMethod()]);
  const twice = flags.quick ? undefined : await solve(2, [highsMethod()]);
  const without = flags.quick ? undefined : await solve(1, []);
  const hasAnswer = Number.isFinite(peer.objective);
  const excess = (result) => {
    if (!result?.feasible) return "none";
    return hasAnswer ? percent(result.objective / peer.objective - 1) : "an answer";
  };
  rows.push([
    name,
    hasAnswer ? peer.objective.toFixed(0) : "none",
    `${peer.seconds.toFixed(1)} s`,
    percent((peer.objective - peer.bound) / peer.objective),
    excess(equal),
    excess(twice),
    percent((twice ?? equal).gap),
    excess(without),
  ]);
  console.error(rows.at(-1).join("  "));
}
const headings = ["Equal time", "Twice the time", "Its checked gap", "Without HiGHS, equal time"];
rewriteSection(join(flags.docs, "highs.md"), "reals", [
  table(["Model", "HiGHS alone", "Its time", "Its own gap", ...headings], rows),
  `The ${flags.set} models with seed ${flags.seed}, one run each.`,
]);
