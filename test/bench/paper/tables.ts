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
  const cell = (attempts: Attempt[]): string => `${hits(attempts)} (${meanGap(attempts)})`;
  const body = rows.map(({ instance: { name }, attempts }) => [
    name,
    ...attempts.map(cell),
    PUBLISHED_HITS[name]?.join(", ") ?? "",
  ]);
  return table(
    ["Problem", ...namesOf(methods), "In the paper, of 10"],
    [...body, ["All", ...pooled(rows).map(cell), ""]],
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

/** As in the paper's figure: each method's gap when it has had the epochs that the first took. */
export function equalEpochsTable(methods: readonly Method[], rows: readonly Row[]): string {
  const body = rows.map(({ instance, attempts }) => {
    const epochs = Math.ceil(mean(attempts[0].map((attempt) => attempt.epochs)));
    const gapThen = ({ gaps, gap }: Attempt): number => gaps[epochs - 1] ?? gap;
    const gaps = attempts.map((ofMethod) => rounded(mean(ofMethod.map(gapThen))));
    return [instance.name, String(epochs), ...gaps];
  });
  return table(["Problem", "Epochs", ...namesOf(methods).map((name) => `${name} gap`)], body);
}
