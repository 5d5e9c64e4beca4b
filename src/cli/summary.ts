import type { Problem } from "../formats";
import { namedVariables } from "../formats/any-problem";
import { namesOf } from "../formats/labels";
import { type Answer, answerOf } from "../formats/results/answers";
import type { MachineStats } from "../solve/machine-options";
import { gapText } from "./progress";
import { type CallsPoint, lastSnapshot, type Outcome } from "./search";
import { counted, type Fact } from "./terminal";

/** What a terminal is shown of a long solution or list. A pipe gets all of it. */
const [SHOWN_LETTERS, SHOWN_LINES] = [200, 12];

const ENDINGS: Readonly<Record<Outcome["stopReason"], string>> = {
  optimal: "proven optimal",
  infeasible: "proven infeasible",
  gap: "gap limit reached",
  target: "target reached",
  "time-limit": "time limit reached",
  "max-epochs": "epoch limit reached",
  patience: "no longer improving",
  aborted: "interrupted",
};

/** What the problem's own people call its energy. */
export function valueName(problem: Problem): string {
  if ("model" in problem) return "Objective";
  return problem.format === "maxcut" ? "Cut" : "Energy";
}

export function summaryOf(
  problem: Problem,
  outcome: Outcome,
  { isShort, hasMachine }: { isShort: boolean; hasMachine: boolean },
): Fact[] {
  const [best, ...others] = outcome.solutions.map((found) => answerOf(problem, found));
  const { stopReason, epochs, elapsedMs, seed } = outcome;
  const effort = `${counted(epochs, "epoch")} in ${(elapsedMs / 1000).toFixed(2)} s`;
  const shown = (facts: Fact[]): Fact[] => (isShort ? abridged(facts) : facts);
  return [
    [valueName(problem), `${best.energy} (${problem.sense}imised)`],
    ...boundFacts(outcome),
    ...shown(feasibilityFacts(best)),
    ...shown(conflictFacts(outcome)),
    ["Stopped", `${ENDINGS[stopReason]}, after ${effort}`],
    ["Seed", seed],
    ...(hasMachine ? [...machineFacts(outcome.stats), ...callFacts(outcome)] : []),
    ...(others.length > 0 ? [listFact(outcome)] : []),
    ...shown([
      ...solutionFacts(problem, best),
      ...others.flatMap((answer): Fact[] => [
        ["Runner-up", answer.energy],
        ...solutionFacts(problem, answer),
      ]),
    ]),
  ];
}

/** A proof says it all. */
function boundFacts({ bound, gap, stopReason }: Outcome): Fact[] {
  if (stopReason === "optimal" || stopReason === "infeasible") return [];
  if (!Number.isFinite(bound)) return [["Bound", "none is known"]];
  return [["Bound", gap < Infinity ? `${bound} (gap ${gapText(gap)})` : bound]];
}

function machineFacts(stats: MachineStats): Fact[] {
  const { machineCalls, machineImprovements, machineFallbacks, deviceTimeMs, embedding } = stats;
  const events = Object.entries(stats.machineEvents).map(([kind, count]) => `${count} × ${kind}`);
  const details = [
    deviceTimeMs > 0 && `${(deviceTimeMs / 1000).toFixed(3)} s on the device`,
    embedding &&
      `${Math.round(embedding.meanVariables)} variables a call, ${(100 * embedding.brokenChainShare).toFixed(2)}% of chains broken`,
    machineFallbacks > 0 && `software stood in for ${counted(machineFallbacks, "call")}`,
    events.join(", "),
  ];
  return [
    ["Machine", `${counted(machineCalls, "call")}, ${machineImprovements} with a gain`],
    ...details.flatMap((detail): Fact[] => (detail ? [["", detail]] : [])),
  ];
}

/** The best value after all the calls, a quarter of them, a sixteenth and so on. */
function callFacts(outcome: Outcome): Fact[] {
  const { byCalls = [] } = lastSnapshot(outcome);
  const shown = new Set<CallsPoint>();
  for (let most = outcome.stats.machineCalls; most >= 1; most /= 4) {
    const point = byCalls.findLast(([calls]) => calls <= most);
    if (point) shown.add(point);
  }
  return [...shown]
    .reverse()
    .map(([calls, value], k) => [
      k === 0 ? "By calls" : "",
      `${value} after ${counted(calls, "call")}`,
    ]);
}

function listFact(outcome: Outcome): Fact {
  const isProven = "solutionsProven" in outcome && outcome.solutionsProven;
  return [
    "Solutions",
    `${outcome.solutions.length}, ${isProven ? "proven" : "not proven"} to be the best`,
  ];
}

export function feasibilityFacts({
  feasible,
  violations = [],
  softViolations = [],
}: Answer): Fact[] {
  if (feasible === undefined) return [];
  return [
    ["Feasible", feasible ? "yes" : `NO: ${counted(violations.length, "broken constraint")}`],
    ...violations.map(({ name, amount }): Fact => ["", `${name} is off by ${amount}`]),
    ...softViolations.map(
      ({ name, amount }, k): Fact => [k === 0 ? "Soft" : "", `${name} is off by ${amount}`],
    ),
  ];
}

function conflictFacts(outcome: Outcome): Fact[] {
  const conflict = "conflict" in outcome && outcome.conflict;
  if (!conflict || conflict.length === 0) return [];
  return [["Conflict", "these cannot hold together:"], ...conflict.map((name): Fact => ["", name])];
}

function solutionFacts(problem: Problem, { values }: Answer): Fact[] {
  const labels = namedVariables(problem);
  if (!labels) return [["Solution", values.join(values.includes(-1) ? " " : "")]];
  return namesOf(labels).map((name, k) => [k === 0 ? "Solution" : "", `${name} = ${values[k]}`]);
}

function abridged(facts: Fact[]): Fact[] {
  const isLong = ([, text]: Fact): boolean => `${text}`.length > SHOWN_LETTERS;
  if (facts.length <= SHOWN_LINES && !facts.some(isLong)) return facts;
  const cut = (fact: Fact): Fact => (isLong(fact) ? [fact[0], `${fact[1]}`.slice(0, 64)] : fact);
  return [
    ...facts.slice(0, SHOWN_LINES).map(cut),
    ["", "… (all of it: --output, --json or a pipe)"],
  ];
}
