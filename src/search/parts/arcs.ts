// Routes that are written with a bit for each arc, and loads or times that grow along the arcs in use.
import { NONE } from "../../kernel/constants";
import type { Program } from "../../problem/program";
import { DisjointSets } from "../../support/disjoint-sets";
import type { Steps } from "../../support/steps";
import { type DegreeRows, findDegreeRows } from "./degree-rows";
import type { Difference } from "./differences";
import { tableOf } from "./factors";
import { type Claim, emptyClaim, IMPLIED, KEPT, withoutLinearCosts } from "./part";
import type { Resource, Routes } from "./routing";
import { columnsOf, isCount } from "./unit-rows";

/** The tables of pairs of stops may have this many cells for each variable. */
const CELLS_PER_VARIABLE = 50;
const MOST_STOPS = 2000;
const MOST_RESOURCES = 8;
const FEWEST_STOPS = 4;

/** The variables of one resource, by the rows that leave and enter their stops. */
interface Labels {
  readonly sign: number;
  readonly leaving: Map<number, number>;
  readonly entering: Map<number, number>;
}

/** For each variable, the stops that its arc joins. Both are 0 if it is no arc. */
interface Ends {
  readonly stopCount: number;
  readonly tail: Int32Array;
  readonly head: Int32Array;
  /** The stop of each row that leaves or enters one. */
  readonly stopOf: ReadonlyMap<number, number>;
  /** The stops that begin a route, and those that end one, as presolve has left them no other way. */
  readonly fixed: readonly [first: number[], last: number[]];
}

export function* findArcs(
  program: Program,
  differences: readonly Difference[],
): Steps<Routes | undefined> {
  const onArcs = differences.filter(({ bit, value }) => bit !== NONE && value === 1);
  const steps = onArcs.filter(({ earlier, later }) => earlier !== NONE && later !== NONE);
  const found =
    steps.length > 0 &&
    findDegreeRows(
      program,
      steps.map(({ bit }) => bit),
    );
  if (!found) return undefined;
  yield;
  const families = familiesOf(
    program,
    steps.filter(({ bit }) => found.every((side) => side[bit] !== NONE)),
  );
  // Either kind of row could be the leaving one. The first resource is made to grow.
  const sides: DegreeRows = labelsOf(families[0], found, 1) ? found : [found[1], found[0]];
  const labels = families
    .slice(0, MOST_RESOURCES)
    .flatMap((family) => labelsOf(family, sides, 1) ?? labelsOf(family, sides, -1) ?? []);
  yield;
  if (labels.length === 0) return undefined;
  for (const own of labels) completeLabels(own, sides, onArcs);
  const ends = endsOf(sides, labels);
  const { stopCount, tail, head, stopOf, fixed } = ends;
  const isTooLarge = stopCount > MOST_STOPS || stopCount ** 2 > CELLS_PER_VARIABLE * tail.length;
  if (stopCount < FEWEST_STOPS || isTooLarge) return undefined;

  const claim = emptyClaim(program);
  const variable = new Int32Array(stopCount ** 2).fill(NONE);
  for (let j = 0; j < tail.length; j++) {
    if (tail[j] === head[j]) continue;
    if (variable[tail[j] * stopCount + head[j]] !== NONE) return undefined;
    variable[tail[j] * stopCount + head[j]] = j;
    claim.variables[j] = 1;
  }
  for (const row of stopOf.keys()) claim.rows[row] = KEPT;
  const { linear } = program.objective;
  const cost = Float64Array.from(variable, (j) => (j === NONE ? Number.NaN : linear[j]));
  for (const cell of [0, ...fixed[0], ...fixed[1].map((stop) => stop * stopCount)]) cost[cell] = 0;
  const restCosts = withoutLinearCosts(program, claim.variables);
  yield;
  const fleet = fleetOf(program, ends, claim);
  const resources = labels.map((own) => resourceOf(program, ends, own, onArcs, claim));
  return { stopCount, ...fleet, cost, variable, layout: "arcs", resources, claim, restCosts };
}

/** The steps of each resource, the most numerous first. An equality gives two, of which the larger counts. */
function familiesOf({ lower }: Program, steps: readonly Difference[]): Difference[][] {
  const sets = new DisjointSets(lower.length);
  for (const { earlier, later } of steps) sets.join(earlier, later);
  const families = new Map<number, Map<number, Difference>>();
  for (const step of steps) {
    const root = sets.rootOf(step.earlier);
    const byBit = families.get(root) ?? new Map<number, Difference>();
    if (step.gap > (byBit.get(step.bit)?.gap ?? -Infinity)) byBit.set(step.bit, step);
    families.set(root, byBit);
  }
  return [...families.values()]
    .map((byBit) => [...byBit.values()])
    .sort((a, b) => b.length - a.length);
}

/** Nothing unless all the arcs that leave a stop agree on its variable, and so do all that enter it. */
function labelsOf(
  steps: readonly Difference[],
  sides: DegreeRows,
  sign: number,
): Labels | undefined {
  const [leaving, entering] = [new Map<number, number>(), new Map<number, number>()];
  const label = (rows: Map<number, number>, row: number, j: number): boolean =>
    (rows.get(row) ?? j) === j && Boolean(rows.set(row, j));
  const agree = steps.every(
    ({ bit, earlier, later }) =>
      label(leaving, sides[0][bit], sign > 0 ? earlier : later) &&
      label(entering, sides[1][bit], sign > 0 ? later : earlier),
  );
  return agree ? { sign, leaving, entering } : undefined;
}

/** Where presolve has fixed the variables at the other ends, a stop's rows have only its own. */
function completeLabels(
  { sign, leaving, entering }: Labels,
  sides: DegreeRows,
  differences: readonly Difference[],
): void {
  const isOwn = new Set([...leaving.values(), ...entering.values()]);
  for (const { bit, earlier, later } of differences) {
    const [before, after] = sign > 0 ? [earlier, later] : [later, earlier];
    const [rows, row, j] =
      after === NONE ? [leaving, sides[0][bit], before] : [entering, sides[1][bit], after];
    if (row !== NONE && isOwn.has(j) && !rows.has(row)) rows.set(row, j);
  }
}

/** Pairs the rows of each stop by the variables that they share. Any other row is a stop by itself. */
function endsOf(sides: DegreeRows, labels: readonly Labels[]): Ends {
  const stopOf = new Map<number, number>();
  let stopCount = 1;
  const addStop = (...rows: number[]): number => {
    for (const row of rows) stopOf.set(row, stopCount);
    return stopCount++;
  };
  for (const { leaving, entering } of labels) {
    const rowOf = new Map([...entering].map(([row, j]) => [j, row]));
    for (const [row, j] of leaving) {
      const partner = rowOf.get(j);
      if (partner !== undefined && !stopOf.has(row) && !stopOf.has(partner)) addStop(row, partner);
    }
  }
  const [first, last] = sides.map((side, k) => {
    const single = [...new Set(side)].filter((row) => row !== NONE && !stopOf.has(row));
    // With one vehicle, the depot has such rows too.
    const isDepot =
      single.length === 1 && side.every((row, j) => row !== NONE || sides[1 - k][j] === NONE);
    return isDepot ? [] : single.map((row) => addStop(row));
  });
  const [tail, head] = sides.map((side) => side.map((row) => stopOf.get(row) ?? 0));
  return { stopCount, tail, head, stopOf, fixed: [first, last] };
}

/** Claims the rows that count all the arcs from the depot, or all those to it. */
function fleetOf(
  program: Program,
  { stopCount, tail, head, fixed }: Ends,
  claim: Claim,
): Pick<Routes, "leastRoutes" | "mostRoutes"> {
  const { rows } = program;
  let [leastRoutes, mostRoutes] = [0, stopCount - 1];
  for (const [side, end] of [tail, head].entries()) {
    const known = fixed[side].length;
    const isAtDepot = (j: number): boolean => claim.variables[j] === 1 && end[j] === 0;
    const count = end.reduce((sum, _, j) => sum + Number(isAtDepot(j)), 0);
    for (let row = 0; row < rows.count; row++) {
      if (rows.start[row + 1] - rows.start[row] !== count || !isCount(program, row)) continue;
      if (!columnsOf(program, row).every(isAtDepot)) continue;
      leastRoutes = Math.max(leastRoutes, known + Math.ceil(rows.low[row]));
      mostRoutes = Math.max(1, Math.min(mostRoutes, known + Math.floor(rows.high[row])));
      claim.rows[row] = KEPT;
    }
  }
  return { leastRoutes, mostRoutes };
}

/** Claims a resource's variables and rows. A limit on the first or last stop of a route is applied to all. */
function resourceOf(
  { lower, upper }: Program,
  { stopCount, tail, head, stopOf }: Ends,
  { sign, leaving, entering }: Labels,
  differences: readonly Difference[],
  claim: Claim,
): Resource {
  const variable = new Int32Array(stopCount).fill(NONE);
  for (const [row, j] of [...leaving, ...entering])
    if (stopOf.has(row)) variable[stopOf.get(row) as number] = j;
  const [least, most] = (sign > 0 ? [lower, upper] : [upper, lower]).map((bounds) =>
    Float64Array.from(variable, (j) => (j === NONE ? 0 : sign * bounds[j])),
  );
  const growth = tableOf(stopCount, (from, to) => least[to] - most[from]);
  for (const { row, bit, earlier, later, gap, isWholeRow } of differences) {
    if (tail[bit] === head[bit]) continue;
    const [from, to] = [variable[tail[bit]], variable[head[bit]]];
    const [before, after] = sign > 0 ? [earlier, later] : [later, earlier];
    if (before === from && after === to) {
      const cell = tail[bit] * stopCount + head[bit];
      growth[cell] = Math.max(growth[cell], gap);
      claim.rows[row] = isWholeRow ? KEPT : IMPLIED;
    } else if (before === to && after === from) claim.rows[row] = IMPLIED;
  }
  for (const j of variable) if (j !== NONE) claim.variables[j] = 1;
  return { growth, variable, sign };
}
