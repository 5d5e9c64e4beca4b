import type { Arena } from "../../kernel/arena";
import { NONE } from "../../kernel/constants";
import { buildProgramImage, type ProgramImage, type RowRoles } from "../../kernel/program-image";
import { forEachNeighbour } from "../../problem/couplings";
import type { Program } from "../../problem/program";
import { selectRows } from "../../problem/sparse-rows";
import type { Terms } from "../../problem/terms";
import { TermsBuilder } from "../../problem/terms-builder";
import { inSlices, type Steps } from "../../support/steps";

/** A row that a part's moves keep, or price themselves. */
export const KEPT = 1;
/** A row that is likely to hold wherever the kept ones do. It stays in the rest. */
export const IMPLIED = 2;
/** A part that covers less of a program is not worth its set-up. */
const LEAST_COVER = 0.2;

/** A program in which parts are looked for. */
export interface Whole {
  readonly arena: Arena;
  readonly program: Program;
  readonly roles: RowRoles;
  readonly image: ProgramImage;
}

/** What a part's own search takes care of. */
export interface Claim {
  /** 1 for each variable that it sets. */
  readonly variables: Uint8Array;
  /** For each row, `KEPT`, `IMPLIED` or 0. */
  readonly rows: Uint8Array;
}

/** The terms of an objective. */
export type Costs = Pick<Program, "objective" | "squares">;

/** A structure within a program, which has moves of its own. */
export interface Part {
  /** The other rows and costs, which count in those moves. */
  readonly rest: ProgramImage;
  /** From 0 to 1: how much of the program is in the part. */
  readonly cover: number;
  /** Whether it sets every variable, so that it needs no start. */
  readonly setsAll: boolean;
  /** What a move typically changes the objective by. Above 0. */
  readonly typicalCost: number;
}

export function emptyClaim({ lower, rows }: Program): Claim {
  return { variables: new Uint8Array(lower.length), rows: new Uint8Array(rows.count) };
}

export function isWorthwhile(whole: Whole, claim: Claim): boolean {
  return variableShare(whole, claim) * rowShare(whole, claim) >= LEAST_COVER;
}

/** Writes the rest into the arena. `costs` are those that the part's search does not price. */
export function* placePart(
  whole: Whole,
  claim: Claim,
  costs: Costs,
  typicalCost: number,
): Steps<Part> {
  const { arena, program } = whole;
  const rows = indicesWhere(claim.rows, (use) => use !== KEPT);
  const rest = { ...program, rows: yield* selectRows(program.rows, rows) };
  const roles = rolesIn(whole, rest, rows, (j) => !claim.variables[j]);
  // A cost that cannot change would still make the search price every move.
  const ifMoving = (cost: number, j: number): number =>
    claim.variables[j] || roles.isDefined[j] ? cost : 0;
  const objective = { ...costs.objective, linear: costs.objective.linear.map(ifMoving) };
  const squares = costs.squares.map(ifMoving);
  const share = variableShare(whole, claim);
  return {
    rest: yield* buildProgramImage(arena, { ...rest, objective, squares }, roles),
    cover: share * rowShare(whole, claim),
    setsAll: share === 1,
    typicalCost: typicalCost > 0 ? typicalCost : 1,
  };
}

/** The roles in `part`, which has these `rows` of the whole. Only definitions are carried over. */
export function rolesIn(
  { program, roles }: Whole,
  part: Program,
  rows: Int32Array,
  mayBeDefined: (j: number) => boolean,
): RowRoles {
  const none = new Int32Array(program.lower.length).fill(NONE);
  const isDefined = new Int32Array(none.length);
  const definedEntry = rows.map((row, place) => {
    const entry = roles.definedEntry[row];
    if (entry === NONE || !mayBeDefined(program.rows.column[entry])) return NONE;
    isDefined[program.rows.column[entry]] = 1;
    return entry - program.rows.start[row] + part.rows.start[place];
  });
  const cells = new Int32Array(0);
  return {
    group: none,
    cross: none,
    areCrossesExclusive: false,
    cellOffset: cells,
    cells,
    definedEntry,
    isDefined,
    bottleneck: NONE,
  };
}

/** An objective with these linear terms and no others. */
export function linearTerms(linear: Float64Array): Terms {
  return { ...new TermsBuilder(linear.length).build(), linear };
}

/** The program's costs, without the linear terms of the marked variables. */
export function withoutLinearCosts({ objective, squares }: Program, isOwn: Uint8Array): Costs {
  const linear = objective.linear.map((cost, j) => (isOwn[j] ? 0 : cost));
  return { objective: { ...objective, linear }, squares };
}

/** The terms whose variables are all marked, and the others. */
export function* splitTerms(terms: Terms, isOwn: Uint8Array): Steps<[own: Terms, rest: Terms]> {
  const { size, linear, couplings } = terms;
  const [own, rest] = [1, 0].map((mark) => linear.map((cost, j) => (isOwn[j] === mark ? cost : 0)));
  if (couplings.rowMagnitudes.every((magnitude, j) => magnitude === 0 || isOwn[j]))
    return [{ ...terms, linear: own }, linearTerms(rest)];
  const builders = [new TermsBuilder(size), new TermsBuilder(size)];
  const split = (from: number, to: number): void => {
    for (let i = from; i < to; i++)
      forEachNeighbour(couplings, i, (j, weight) => {
        if (j > i) builders[isOwn[i] && isOwn[j] ? 0 : 1].add(i, j, weight);
      });
  };
  yield* inSlices(size, split, Math.ceil(2 ** 16 / (1 + couplings.values.length / size)));
  return [
    { ...(yield* builders[0].buildInSlices()), linear: own },
    { ...(yield* builders[1].buildInSlices()), linear: rest },
  ];
}

export function indicesWhere(marks: Uint8Array, test: (mark: number) => boolean): Int32Array {
  const indices = new Int32Array(marks.length);
  let count = 0;
  for (let k = 0; k < marks.length; k++) if (test(marks[k])) indices[count++] = k;
  return indices.slice(0, count);
}

/** Of the variables that no row defines. */
function variableShare({ roles: { isDefined } }: Whole, { variables }: Claim): number {
  let [own, all] = [0, 0];
  for (let j = 0; j < variables.length; j++) {
    own += variables[j];
    all += Number(variables[j] || !isDefined[j]);
  }
  return own / all;
}

/** By count or by entries, whichever is more, so that neither a long row nor a few short ones weigh much. */
function rowShare({ program: { rows } }: Whole, claim: Claim): number {
  let [count, entries] = [0, 0];
  for (let row = 0; row < rows.count; row++) {
    if (!claim.rows[row]) continue;
    count++;
    entries += rows.start[row + 1] - rows.start[row];
  }
  return count === 0 ? 0 : Math.max(count / rows.count, entries / rows.column.length);
}
