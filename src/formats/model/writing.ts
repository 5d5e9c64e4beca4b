import { distinct } from "../../modeling/names";
import { describe } from "../../support/errors";
import type { Warnings } from "../text/warnings";
import type { Row } from "./flat-model";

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
