import type { ColumnIndex } from "../../../kernel/program-image";
import { type Box, type Program, REAL } from "../../../problem/program";
import { activityOf, excessOf } from "../../../problem/sparse-rows";
import type { Random } from "../../../support/random";
import { valueAtRank } from "../../ranking";
import type { Prices } from "./linear-relaxation";

export type Neighbourhood = "whole" | "core" | "release" | "region" | "any";

/** A relaxation's optimum, which need not be exact. */
type Guidance = Pick<Prices, "point" | "reducedCosts">;

/** What a neighbourhood is chosen from. */
export interface Setting {
  readonly program: Program;
  readonly columns: ColumnIndex;
  readonly random: Random;
  /** The point whose neighbourhood it is. It need not be feasible. */
  readonly centre: Float64Array;
  readonly isFeasible: boolean;
  /** Another good point. */
  readonly partner?: Float64Array;
  readonly prices?: Guidance;
}

/** An integer with more values follows from the others, as a flow or a time does, and stays free. */
const WIDE_RANGE = 100;
/** Values this close count as the same, as the relaxation may be approximate. */
const INTEGRALITY = 1e-2;

const LOCAL_KINDS = ["core", "release", "region"] as const;

/** Fixes variables in `box`, so that about `size` are left open. Returns how many it fixed. */
export function restrict(kind: Neighbourhood, box: Box, size: number, setting: Setting): number {
  const { prices } = setting;
  if (kind === "whole") return 0;
  if (kind === "any") return restrict(LOCAL_KINDS[setting.random.below(3)], box, size, setting);
  if (kind === "core" && prices) return keepCore(box, size, setting, prices);
  return kind === "region" ? keepRegion(box, size, setting) : releaseSupport(box, size, setting);
}

/** Leaves open what the relaxation and the centre disagree on, and what is cheapest to change. */
function keepCore(
  box: Box,
  size: number,
  { program, centre, isFeasible, random }: Setting,
  { point, reducedCosts }: Guidance,
): number {
  const { lower, upper } = box;
  const heedsCentre = isFeasible && random.below(4) > 0;
  const prices = new Float64Array(point.length);
  for (let j = 0; j < point.length; j++) {
    const isDisputed =
      Math.abs(point[j] - (heedsCentre ? centre[j] : Math.round(point[j]))) > INTEGRALITY;
    const noise = random.fraction();
    const price = (Math.abs(reducedCosts[j]) + 1e-9) * (0.1 + noise);
    prices[j] = lower[j] === upper[j] || isDisputed ? Infinity : price;
  }
  const threshold = valueAtRank(prices.slice(), Math.min(size, prices.length - 1));
  let count = 0;
  for (let j = 0; j < point.length; j++) {
    if (prices[j] > threshold && prices[j] < Infinity)
      count += fix(program, box, j, Math.round(point[j]));
  }
  return count;
}

/** Ruin and recreate: of the variables above their lower bound, only some may fall. */
function releaseSupport(box: Box, size: number, setting: Setting): number {
  const { program, centre } = setting;
  const isSet = (j: number): boolean => centre[j] > program.lower[j];
  const isOpen = related(box, Math.ceil(size / 4), setting, isSet);
  let count = 0;
  for (let j = 0; j < centre.length; j++) {
    if (
      isOpen[j] ||
      centre[j] <= box.lower[j] ||
      centre[j] > box.upper[j] ||
      isWide(program, box, j)
    )
      continue;
    box.lower[j] = centre[j];
    count++;
  }
  return count;
}

function keepRegion(box: Box, size: number, setting: Setting): number {
  const isOpen = related(box, size, setting, () => true);
  let count = 0;
  for (let j = 0; j < isOpen.length; j++)
    if (!isOpen[j]) count += fix(setting.program, box, j, setting.centre[j]);
  return count;
}

/** Marks about `size` of the variables that count, by spreading from a few along the rows. */
function related(
  box: Box,
  size: number,
  setting: Setting,
  counts: (j: number) => boolean,
): Uint8Array {
  const { program, columns, random, centre, partner, prices } = setting;
  const { start, column } = program.rows;
  const isMarked = new Uint8Array(centre.length);
  const marked: number[] = [];
  const mark = (j: number): void => {
    if (isMarked[j] || !counts(j) || box.lower[j] === box.upper[j]) return;
    isMarked[j] = 1;
    marked.push(j);
  };
  // A point that is not feasible can only be mended where it is broken.
  for (let row = setting.isFeasible ? 0 : program.rows.count; row-- > 0; ) {
    if (excessOf(program.rows, row, activityOf(program.rows, row, centre)) === 0) continue;
    for (let k = start[row]; k < start[row + 1]; k++) mark(column[k]);
  }
  const rival = [partner, prices?.point, undefined][random.below(3)];
  if (rival) {
    const disputed: number[] = [];
    for (let j = 0; j < centre.length; j++)
      if (Math.abs(rival[j] - centre[j]) > 0.1) disputed.push(j);
    const share = random.fraction();
    for (const j of random.shuffle(disputed)) if (marked.length < share * size) mark(j);
  }
  const rowOf = (j: number): number | undefined => {
    const length = columns.start[j + 1] - columns.start[j];
    return length > 0 ? columns.row[columns.start[j] + random.below(length)] : undefined;
  };
  const takenPerRow = 2 ** random.below(7);
  for (let tries = 0; marked.length < size && tries < 10 * size; tries++) {
    let j =
      marked.length > 0 && tries % 16 > 0
        ? marked[random.below(marked.length)]
        : random.below(centre.length);
    let row = rowOf(j);
    if (row !== undefined && random.below(2) === 0) {
      // Of two variables in the row, the one that is cheaper to change leads on.
      const [a, b] = [0, 1].map(
        () =>
          column[
            start[row as number] + random.below(start[(row as number) + 1] - start[row as number])
          ],
      );
      j = prices && Math.abs(prices.reducedCosts[b]) < Math.abs(prices.reducedCosts[a]) ? b : a;
      row = rowOf(j);
    }
    mark(j);
    if (row === undefined) continue;
    const length = start[row + 1] - start[row];
    const enough = Math.min(size, marked.length + takenPerRow);
    for (
      let k = 0, first = random.below(length);
      k < Math.min(length, 1000) && marked.length < enough;
      k++
    ) {
      mark(column[start[row] + ((first + k) % length)]);
    }
  }
  return isMarked;
}

function isWide({ traits }: Program, { lower, upper }: Box, j: number): boolean {
  return upper[j] - lower[j] > WIDE_RANGE || (traits[j] & REAL) !== 0;
}

/** Returns 1 if it fixed the variable. */
function fix(program: Program, box: Box, j: number, value: number): number {
  const { lower, upper } = box;
  if (lower[j] === upper[j] || value < lower[j] || value > upper[j] || isWide(program, box, j))
    return 0;
  lower[j] = value;
  upper[j] = value;
  return 1;
}
