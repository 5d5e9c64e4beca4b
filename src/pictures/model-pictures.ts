// Pictures of what a model itself says: its intervals, and its tables of choices.
import { eachConstraint } from "../modeling/constraints";
import type { Evaluation } from "../modeling/evaluation";
import type { Interval } from "../modeling/intervals";
import type { Model } from "../modeling/model";
import type { Choice } from "../modeling/variables";
import { type Bar, ganttSvg } from "./gantt";
import { type Grid, gridSvg } from "./grid";

/** Draws a solution, or the bare problem if there is none yet. */
export type ModelDrawer = (found: Evaluation | undefined, width: number) => string;

/** A name's first word, with the number that follows it: "table" of "table at the saw", "job 3" of "job 3 on 2". */
const JOB_NAME = /^[\p{L}\p{M}]*(?:[\s_-]?\d+|\[\d+\])?/u;
const CELL_NAME = /^(.*)\[(\d+)\]\[(\d+)\]$/s;

/** A row for each `noOverlap`, and one for each interval that is in none. */
export function scheduleDrawer(model: Model): ModelDrawer {
  const intervals = [...model.intervals.values()];
  const machines = machinesOf(model);
  const placed = new Set(machines.flatMap(([, own]) => own));
  const loose = intervals.filter((one) => !placed.has(one));
  const lanes = [...machines, ...loose.map((one): [string, Interval[]] => [one.name, [one]])];
  const jobOf = ({ name }: Interval): string => JOB_NAME.exec(name)?.[0] || name;
  const jobs = [...new Set(intervals.map(jobOf))];
  return (found, width) => {
    const barsOf = (one: Interval): Bar[] =>
      found?.get(one.isPresent)
        ? [
            {
              name: one.name,
              job: jobOf(one),
              start: found.get(one.start),
              end: found.get(one.end),
            },
          ]
        : [];
    const drawn = lanes.map(([name, own]) => ({ name, bars: own.flatMap(barsOf) }));
    return ganttSvg(drawn, jobs, width);
  };
}

function machinesOf({ definition, intervals }: Model): [name: string, Interval[]][] {
  const byStart = new Map(Array.from(intervals.values(), (one) => [one.start.atom, one]));
  const byAtom = new Map<number, Interval[]>();
  for (const { atom, operation, operands } of definition.derived) {
    if (operation.op !== "overlap") continue;
    const own = operands.flatMap(({ node }, k) => {
      const isStart = k % 3 === 0 && typeof node === "object" && node.kind === "monomial";
      return (isStart && byStart.get(node.first)) || [];
    });
    byAtom.set(atom, own);
  }
  const machines: [string, Interval[]][] = [];
  for (const { name, form } of eachConstraint(definition.constraints)) {
    const own = byAtom.get(form.indices[0]);
    if (own) machines.push([name, own]);
  }
  return machines;
}

/** The first table that `oneOfs` made with two dimensions. */
export function choiceTableOf({ variables }: Model): Choice[][] | undefined {
  const table: Choice[][] = [];
  let tableName: string | undefined;
  for (const variable of variables.values()) {
    const [, name, row, column] = CELL_NAME.exec(variable.name) ?? [];
    if (variable.kind !== "oneOf" || name === undefined || name !== (tableName ?? name)) continue;
    tableName = name;
    if (Number(row) === table.length) table.push([]);
    if (table[Number(row)]?.length !== Number(column)) return undefined;
    table[Number(row)].push(variable);
  }
  return table.length > 0 && table.every(({ length }) => length === table[0].length)
    ? table
    : undefined;
}

/** Rows and columns are numbered, unless `labels` names them. */
export function tableDrawer(
  table: readonly (readonly Choice[])[],
  labels: Partial<Pick<Grid, "rows" | "columns" | "blank">> = {},
): ModelDrawer {
  const grid = {
    rows: table.map((_, k) => `${k}`),
    columns: table[0].map((_, k) => `${k}`),
    options: [...new Set(table.flat().flatMap(({ options }) => options.map(String)))],
    ...labels,
  };
  return (found, width) => {
    const cells = found && table.map((row) => row.map((choice) => `${found.get(choice)}`));
    return gridSvg({ ...grid, cells }, width);
  };
}
