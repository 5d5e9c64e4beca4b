import type { ModelResult, Progress, SolveResult } from "icd2s";
import { HEIGHT, WIDTH } from "./drawing";
import { EnergyChart } from "./energy-chart";
import { page } from "./page";
import type { Puzzle, Shown } from "./puzzle";

const LISTED_VALUES = 200;
const ENDINGS: Record<ModelResult["stopReason"], string> = {
  optimal: "Proven optimal.",
  infeasible: "Proven infeasible.",
  gap: "Gap limit reached",
  target: "Target reached.",
  "time-limit": "Time is up.",
  "max-epochs": "The budget is spent.",
  patience: "No more progress.",
  aborted: "Stopped.",
};

const chart: EnergyChart = new EnergyChart(page.chart);
let pendingFrame: number = 0;

function textElement(tag: string, text: string): HTMLElement {
  return Object.assign(document.createElement(tag), { textContent: text });
}

export function showPuzzle(puzzle: Puzzle): void {
  page.title.textContent = puzzle.name;
  page.caption.textContent = puzzle.caption;
  page.measure.textContent = puzzle.measure;
  page.warnings.textContent = puzzle.warnings?.join("\n") ?? "";
  for (const line of [page.best, page.account, page.status, page.error]) line.textContent = "";
  chart.clear();
  showSolution(puzzle, { values: [] });
}

export function showSolution(
  puzzle: Puzzle,
  { values, names = [], lists = new Map() }: Shown,
): void {
  const pen = page.picture.getContext("2d") as CanvasRenderingContext2D;
  pen.clearRect(0, 0, WIDTH, HEIGHT);
  puzzle.draw(pen, Float64Array.from(values, Number), [...lists.values()]);
  const rows = [
    ...Array.from(lists, ([name, items]) => [name, items.join(" ") || "empty"]),
    ...names.slice(0, LISTED_VALUES).map((name, i) => [name, String(values[i])]),
  ].slice(0, LISTED_VALUES);
  if (lists.size + names.length > rows.length) rows.push(["…", "The rest are in the download."]);
  page.values.replaceChildren(
    ...rows.flatMap(([name, value]) => [textElement("dt", name), textElement("dd", value)]),
  );
}

/** Epochs may come far faster than frames. */
export function showProgress({ epoch, energy, elapsedMs }: Progress): void {
  chart.add(elapsedMs, energy);
  cancelAnimationFrame(pendingFrame);
  pendingFrame = requestAnimationFrame(() => showStanding(energy, `Epoch ${epoch}`));
}

export function showResult(result: SolveResult | ModelResult): void {
  const { epochs, elapsedMs, seed, stats, stopReason } = result;
  const energy = "objective" in result ? result.objective : result.energy;
  const broken = "violations" in result ? result.violations.map(({ name }) => name) : [];
  cancelAnimationFrame(pendingFrame);
  chart.add(elapsedMs, energy);
  const seconds = (elapsedMs / 1000).toFixed(1);
  showStanding(
    energy,
    `${seconds} s · epochs: ${epochs} · threads: ${stats.threads} · seed: ${seed}`,
  );
  page.status.textContent = ENDINGS[stopReason];
  if (broken.length > 0) page.error.textContent = `Not feasible. It breaks: ${listed(broken)}.`;
  if (!("violations" in result)) return;
  const { conflict = [], softViolations, objectives } = result;
  if (objectives.length > 1) page.status.textContent += ` By priority: ${objectives.join(", ")}.`;
  if (conflict.length > 0)
    page.error.textContent += ` These cannot hold together: ${listed(conflict)}.`;
  if (softViolations.length > 0)
    page.status.textContent += ` Soft constraints broken: ${listed(softViolations.map(({ name }) => name))}.`;
}

function listed(names: readonly string[]): string {
  const rest = names.length - LISTED_VALUES;
  return names.slice(0, LISTED_VALUES).join(", ") + (rest > 0 ? ` and ${rest} more` : "");
}

export function showError(where: string, error: unknown): void {
  page.status.textContent = "";
  page.error.textContent = `${where}: ${error instanceof Error ? error.message : error}`;
}

function showStanding(energy: number, account: string): void {
  page.best.textContent = energy.toLocaleString("en", { maximumSignificantDigits: 15 });
  page.account.textContent = account;
  chart.draw();
}
