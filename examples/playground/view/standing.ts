import type { ModelResult, Violation } from "icd2s";
import { numberText } from "../../../src/pictures/svg";
import { gapBetween } from "../../../src/solve/run/bound";
import type { Entry } from "../entry";
import { page, setSvg, setText, textElement } from "../page";
import type { Search } from "../search";

const LISTED_NAMES = 5;
const WEAK_BOUND_PERCENT = 50;
const ENDINGS: Record<ModelResult["stopReason"], string> = {
  optimal: "Proven optimal.",
  infeasible: "Proven infeasible.",
  gap: "Near enough to the bound.",
  target: "Target reached.",
  "time-limit": "Time is up.",
  "max-epochs": "The budget is spent.",
  patience: "No more progress.",
  aborted: "Stopped.",
};

/** Shows how good the best solution is, and how the search came to it. */
export function showStanding({ reading, search }: Entry): void {
  const { best, history, result } = search ?? {};
  const measure = reading?.puzzle?.measure ?? "Value";
  const [verdict, tone] = verdictOf(search);
  setText(page.status, reading ? statusOf(search) : "Reading…");
  setText(page.measure, measure);
  setText(page.best, best?.feasible ? numberText(best.value) : "");
  setText(page.verdict, verdict);
  page.verdict.className = tone;
  setText(page.bound, search ? boundOf(search) : "");
  const chart = { title: `${measure} against time`, isBare: true, width: page.chart.clientWidth };
  setSvg(page.chart, history?.hasAnswer ? history.plot(chart) : undefined);
  page.rules.replaceChildren(
    ...(search ? ruleNotes(search) : []).map((note) => textElement("p", note)),
  );
  const { elapsedMs = 0, epochs, stats, seed } = result ?? {};
  const calls =
    stats?.machineCalls && search?.settings.chip ? ` · machine calls: ${stats.machineCalls}` : "";
  const effort = `${(elapsedMs / 1000).toFixed(1)} s · epochs: ${epochs} · threads: ${stats?.threads}`;
  setText(page.account, result ? `${effort}${calls} · seed: ${seed}` : "");
}

function statusOf(search: Search | undefined): string {
  if (search?.isRunning) return "Solving…";
  return search?.result && !search.failure ? ENDINGS[search.result.stopReason] : "";
}

/** A matrix has no constraints, so nothing is said of its feasibility. */
function verdictOf(search: Search | undefined): [text: string, tone: string] {
  if (!search?.best) return ["", ""];
  const { best, result } = search;
  if (result?.stopReason === "infeasible") return ["No feasible answer exists", "bad"];
  if (!best.feasible) return ["No feasible answer yet", "bad"];
  return ["feasible" in best.found ? "Feasible" : "", "good"];
}

function boundOf({ best, standing, result }: Search): string {
  if (!best || !standing || result?.stopReason === "infeasible") return "";
  if (result?.stopReason === "optimal") return "No better answer exists.";
  const { bound } = standing;
  if (!Number.isFinite(bound)) return "No bound is known.";
  const gap = Number((100 * gapBetween(best.value, bound)).toPrecision(3));
  if (!best.feasible) return `Bound ${numberText(bound)}`;
  const note = gap > WEAK_BOUND_PERCENT ? ". The bound is too far off to judge this answer." : "";
  return `Bound ${numberText(bound)} · gap ${gap}%${note}`;
}

function ruleNotes({ best, result }: Search): string[] {
  if (!best || !("violations" in best.found)) return [];
  const { violations, softViolations, objectives, feasible } = best.found;
  const conflict = (result && "conflict" in result && result.conflict) || [];
  const names = (broken: readonly Violation[]): string[] => broken.map(({ name }) => name);
  return [
    ...listed("These cannot hold together", conflict),
    ...listed("The nearest miss breaks", names(violations)),
    ...listed("By priority", feasible && objectives.length > 1 ? objectives.map(String) : []),
    ...listed("Soft rules broken", feasible ? names(softViolations) : []),
  ];
}

function listed(heading: string, names: readonly string[]): string[] {
  const rest = names.length > LISTED_NAMES ? `, and ${names.length - LISTED_NAMES} more` : "";
  return names.length > 0 ? [`${heading}: ${names.slice(0, LISTED_NAMES).join(", ")}${rest}.`] : [];
}
