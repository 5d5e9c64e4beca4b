import { isOneHot, type Row, type Rules } from "./rules";

/** A row's slack in one-hot form: one variable for each whole value from `least` on. */
export interface OneHotSlack {
  /** The one-hot row of the variables, and the row whose slack they are. */
  readonly choice: Row;
  readonly row: Row;
  readonly least: number;
  /** In the order of the numbers that they stand for. */
  readonly variables: readonly number[];
}

export function findOneHotSlacks({ rows, objective }: Rules): OneHotSlack[] {
  const entries = new Map<number, [Row, number][]>();
  const isFree = (i: number): boolean =>
    objective.linear[i] === 0 && objective.couplings.rowMagnitudes[i] === 0;
  const choices = rows.filter((row) => isOneHot(row) && row.variables.every(isFree));
  for (const { variables } of choices) for (const i of variables) entries.set(i, []);
  for (const row of choices.length > 0 ? rows : [])
    for (const [k, i] of row.variables.entries()) entries.get(i)?.push([row, row.factors[k]]);
  const slacks: OneHotSlack[] = [];
  for (const choice of choices) {
    const others = choice.variables.map((i) =>
      (entries.get(i) ?? []).filter(([row]) => row !== choice),
    );
    const [row, ...more] = new Set(others.flat().map(([other]) => other));
    if (!row || more.length > 0 || isOneHot(row)) continue;
    const ordered = choice.variables
      .map((i, k) => [i, others[k][0]?.[1] ?? 0])
      .sort((a, b) => a[1] - b[1]);
    const least = ordered[0][1];
    if (ordered.every(([, factor], k) => factor === least + k))
      slacks.push({ choice, row, least, variables: ordered.map(([i]) => i) });
  }
  return slacks;
}
