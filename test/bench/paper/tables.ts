import { decimal, duration, mean, rounded } from "../harness/figures";
import { table } from "../harness/report";
import { type Attempt, hits, type Method, meanEpochs, meanGap, type Row } from "./experiment";
import { PUBLISHED_EPOCHS, PUBLISHED_HITS } from "./published";

const namesOf = (methods: readonly Method[]): string[] => methods.map(({ name }) => name);

/** For each method, its attempts on all the problems. */
function pooled(rows: readonly Row[]): Attempt[][] {
  return rows[0].attempts.map((_, method) => rows.flatMap(({ attempts }) => attempts[method]));
}

export function epochsTable(methods: readonly Method[], rows: readonly Row[]): string {
  const body = rows.map(({ instance: { name, bestKnown }, attempts }) => [
    name,
    decimal(bestKnown),
    ...attempts.map(meanEpochs),
    PUBLISHED_EPOCHS[name]?.join(", ") ?? "",
  ]);
  return table(
    ["Problem", "Target", ...namesOf(methods), "In the paper"],
    [...body, ["All", "", ...pooled(rows).map(meanEpochs), ""]],
  );
}

export function successTable(methods: readonly Method[], rows: readonly Row[]): string {
  const body = rows.map(({ instance: { name }, attempts }) => [
    name,
    ...attempts.map(cellOf),
    PUBLISHED_HITS[name]?.join(", ") ?? "",
  ]);
  return table(
    ["Problem", ...namesOf(methods), "In the paper, of 10"],
    [...body, ["All", ...pooled(rows).map(cellOf), ""]],
  );
}

/** A row for each method, over all the problems. */
export function variantTable(methods: readonly Method[], rows: readonly Row[]): string {
  const body = pooled(rows).map((attempts, method) => [
    methods[method].name,
    hits(attempts),
    meanEpochs(attempts),
    duration(mean(attempts.map(({ elapsedMs }) => elapsedMs))),
    meanGap(attempts),
  ]);
  return table(["Variant", "Hits", "Mean epochs", "Mean time", "Mean gap"], body);
}

/** Hits, and the mean gap, had the runs been stopped after each of these numbers of epochs. */
export function hitsByEpochsTable(
  methods: readonly Method[],
  rows: readonly Row[],
  limits: readonly number[],
): string {
  const body = limits.map((limit) => [
    String(limit),
    ...pooled(rows).map((attempts) => cellOf(attempts.map((run) => stoppedAfter(run, limit)))),
  ]);
  return table(["Epochs", ...namesOf(methods)], body);
}

/** Hits, and the mean gap, under the paper's stop rule: so many epochs in a row without gain. */
export function hitsByPatienceTable(
  methods: readonly Method[],
  rows: readonly Row[],
  patiences: readonly number[],
): string {
  const stopped = (run: Attempt, patience: number): Attempt =>
    stoppedAfter(
      run,
      1 + run.gaps.findIndex((gap, k) => gap === run.gaps[k - patience]) || Infinity,
    );
  const body = patiences.map((patience) => [
    String(patience),
    ...pooled(rows).map((attempts) => cellOf(attempts.map((run) => stopped(run, patience)))),
  ]);
  return table(["Patience", ...namesOf(methods)], body);
}

/** Each method against the first, problem by problem, with the standard error of the difference. */
export function differenceTable(methods: readonly Method[], rows: readonly Row[]): string {
  const difference = (method: number, measure: (attempt: Attempt) => number): string => {
    if (method === 0) return "";
    const sides = rows.map(({ attempts }) => [method, 0].map((k) => attempts[k].map(measure)));
    // One division a side, so that equal totals differ by exactly 0.
    const change = mean(sides.flatMap(([own]) => own)) - mean(sides.flatMap(([, first]) => first));
    const variance = mean(sides.map(([own, first]) => varianceOfMean(own) + varianceOfMean(first)));
    return `${change > 0 ? "+" : ""}${rounded(change)} ± ${rounded(Math.sqrt(variance / rows.length))}`;
  };
  const body = pooled(rows).map((attempts, method) => [
    methods[method].name,
    hits(attempts),
    difference(method, ({ gap }) => (gap <= 0 ? 100 : 0)),
    meanGap(attempts),
    difference(method, ({ gap }) => gap),
  ]);
  return table(["Variant", "Hits", "Change, in points", "Mean gap", "Change"], body);
}

function stoppedAfter(attempt: Attempt, limit: number): Attempt {
  const gaps = attempt.gaps.slice(0, limit);
  return { ...attempt, gaps, epochs: gaps.length, gap: gaps[gaps.length - 1] };
}

function cellOf(attempts: readonly Attempt[]): string {
  return `${hits(attempts)} (${meanGap(attempts)})`;
}

function varianceOfMean(values: readonly number[]): number {
  const average = mean(values);
  return mean(values.map((value) => (value - average) ** 2)) / (values.length - 1);
}
