import { IsingModel } from "icd2s";
import { labelsOf, namesOf } from "../../../src/formats/labels";
import type { Found } from "../../../src/pictures/picture-of";
import type { Entry } from "../entry";
import { changeWatch, page, setText, textElement } from "../page";
import type { Puzzle } from "../puzzle";

interface Row {
  readonly name: string;
  readonly value: string;
  readonly isSet: boolean;
}

const PAGE_ROWS = 100;

const hasSolutionChanged = changeWatch();
const hasSearchChanged = changeWatch();
const hasListChanged = changeWatch();
let rows: Row[] = [];
let mostShown: number = PAGE_ROWS;

export function showMoreValues(): void {
  mostShown += 4 * PAGE_ROWS;
}

/** Lists the best solution's variables that match the search field, those that are set first. */
export function showValues(entry: Entry): void {
  const [puzzle, best] = [entry.reading?.puzzle, entry.search?.best];
  const wanted = page.search.value.trim().toLowerCase();
  if (hasSolutionChanged(best)) rows = puzzle && best ? rowsOf(puzzle, best.found) : [];
  if (hasSearchChanged(entry, wanted)) mostShown = PAGE_ROWS;
  if (!hasListChanged(rows, wanted, mostShown)) return;
  const matches = wanted ? rows.filter(({ name }) => name.toLowerCase().includes(wanted)) : rows;
  const rankOf = ({ name, isSet }: Row): number =>
    wanted && name.toLowerCase() === wanted ? 0 : isSet ? 1 : 2;
  const shown = [0, 1, 2]
    .flatMap((rank) => matches.filter((row) => rankOf(row) === rank).slice(0, mostShown))
    .slice(0, mostShown);
  page.values.replaceChildren(...shown.map(rowElement));
  page.values.hidden = shown.length === 0;
  page.more.hidden = shown.length === matches.length;
  const set = rows.filter(({ isSet }) => isSet).length;
  const count = wanted
    ? `${matches.length} of ${rows.length} match`
    : `${set} of ${rows.length} are set`;
  setText(page.count, best ? `${count}${best.feasible ? "" : ", in the nearest miss"}.` : "");
}

function rowElement({ name, value, isSet }: Row): HTMLElement {
  const row = textElement(
    "div",
    "",
    `${isSet ? "set" : ""} ${name.length + value.length > 24 ? "long" : ""}`,
  );
  row.append(textElement("dt", name), textElement("dd", value));
  return row;
}

function rowsOf({ problem }: Puzzle, found: Found): Row[] {
  if (!("model" in problem)) {
    const { solution } = found as { solution: Uint8Array };
    const unset = IsingModel.is(problem.matrix) ? "-1" : "0";
    return namesOf(labelsOf(problem)).map((name, k) => ({
      name,
      value: solution[k] ? "1" : unset,
      isSet: solution[k] === 1,
    }));
  }
  const { values, get } = found as Extract<Found, { get: unknown }>;
  const { listVariables, variables } = problem.model;
  return [
    ...Array.from(listVariables, ([name, list]) => {
      const items = get(list);
      return { name, value: items.join(" ") || "empty", isSet: items.length > 0 };
    }),
    ...Array.from(variables, ([name, { kind }]) => ({
      name,
      value: `${values[name]}`,
      isSet: kind === "oneOf" || values[name] !== (kind === "spin" ? -1 : 0),
    })),
  ];
}
