import { distinct } from "../../modeling/names";
import { describe } from "../../support/errors";
import type { Warnings } from "../text/warnings";
import type { FlatModel, Row } from "./flat-model";

/** A row with one bound. */
export interface Side extends Omit<Row, "low" | "high"> {
  readonly comparison: "<=" | ">=" | "=";
  readonly bound: number;
}

/** Not every reader knows ranges, so one becomes two rows. */
export function sidesOf({ low, high, ...row }: Row): Side[] {
  if (low === high) return [{ ...row, comparison: "=", bound: low }];
  if (low === -Infinity) return [{ ...row, comparison: "<=", bound: high }];
  if (high === Infinity) return [{ ...row, comparison: ">=", bound: low }];
  return [
    { ...row, name: `${row.name}_min`, comparison: ">=", bound: low },
    { ...row, name: `${row.name}_max`, comparison: "<=", bound: high },
  ];
}

/** Says if a number lies outside the ranges that HiGHS and SCIP keep by default. */
export function warnOfExtremes({ linear, rows }: FlatModel, warnings: Warnings): void {
  const isOutside =
    (least: number, most: number) =>
    (value: number): boolean =>
      value !== 0 &&
      Number.isFinite(value) &&
      (Math.abs(value) <= least || Math.abs(value) >= most);
  const [isOddEntry, isHuge] = [isOutside(1e-9, 1e15), isOutside(0, 1e20)];
  const row = rows.find(
    ({ form, low, high }) => form.weights.some(isOddEntry) || isHuge(low) || isHuge(high),
  );
  if (!row && !linear.some(isHuge)) return;
  const where = row ? `The constraint ${describe(row.name)}` : "The objective";
  warnings.add(`${where} has a number that other solvers may take for 0 or infinity, or refuse.`);
}

/** Distinct names that the format allows. */
export function portableNames(
  items: readonly { name: string }[],
  format: string,
  isAllowed: (name: string) => boolean,
  warnings: Warnings,
): string[] {
  const wanted = items.map(({ name }) => name);
  const legal = wanted.map((name) =>
    isAllowed(name) ? name : `_${name.replace(/\W/g, "_").slice(0, 200)}`,
  );
  const names = distinct(legal, (k) => legal[k] === wanted[k]);
  const k = names.findIndex((name, place) => name !== wanted[place]);
  if (k >= 0) {
    warnings.add(
      `Names that ${format} forbids were changed, such as ${describe(wanted[k])} to ${names[k]}.`,
    );
  }
  return names;
}
