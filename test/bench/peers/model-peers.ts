import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Model } from "../../../src";
import { Columns } from "../../../src/modeling/columns";
import { toProgram } from "../../../src/modeling/to-program";
import { forEachNeighbour } from "../../../src/problem/couplings";
import { isBinary, isLinear, type Program } from "../../../src/problem/program";
import { complete } from "../../../src/support/steps";
import { findsIn, runMipSolver } from "./mip-solvers";

/** The shell's exit status for a missing program. */
const NOT_FOUND = 127;

/** A peer's value for each of the program's variables, nothing, or that it cannot take the model. */
export type PeerAnswer = number[] | undefined | "refused";

export function programOf({ definition }: Model): Program {
  return complete(toProgram(definition, new Columns(definition)));
}

/** A peer's answer by name, for `model.evaluate`. */
export function namedValues(
  { definition }: Model,
  answer: number[],
): Record<string, string | number> {
  const atoms = new Columns(definition).atomsAt(
    Float64Array.from(answer, (value) => Math.round(value)),
  );
  return Object.fromEntries(
    definition.variables.map((variable) => {
      if (variable.kind !== "oneOf") return [variable.name, atoms[variable.atom]];
      const taken = variable.options.filter((_, k) => atoms[variable.atom + k] === 1);
      return [variable.name, taken.length === 1 ? taken[0] : Number.NaN];
    }),
  );
}

export async function solveWithHighs(
  python: string,
  model: Model,
  seconds: number,
  seed: number,
): Promise<PeerAnswer> {
  const program = programOf(model);
  if (!isLinear(program)) return "refused";
  const folder = mkdtempSync(join(tmpdir(), "highs-"));
  const file = join(folder, "model.mps");
  try {
    writeFileSync(file, `${mpsLines(program).join("\n")}\n`);
    const last = findsIn(await runMipSolver(python, "HiGHS", { file, seconds, seed })).at(-1);
    return last && Array.from(program.lower, (_, j) => last.values[`x${j + 1}`] ?? 0);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** PRINTEMPS reads linear models as MPS, and products of binary variables as OPB. */
export function solveWithPrintemps(
  path: string,
  model: Model,
  seconds: number,
  seed: number,
): PeerAnswer {
  const program = programOf(model);
  if (!isLinear(program) && !isBinary(program)) return "refused";
  const text = isLinear(program)
    ? runPrintemps(path, "model.mps", mpsLines(program), seconds, seed)
    : runPrintemps(path, "model.opb", opbLines(program), seconds, seed);
  if (text === undefined) return undefined;
  const values = Array.from(program.lower, () => 0);
  for (const [, j, value] of text.matchAll(/^x(\d+) (\S+)$/gm))
    values[Number(j) - 1] = Number(value);
  return values;
}

/** The text of its solution, if it wrote one. */
export function runPrintemps(
  path: string,
  file: string,
  lines: string[],
  seconds: number,
  seed: number,
): string | undefined {
  const folder = mkdtempSync(join(tmpdir(), "printemps-"));
  try {
    writeFileSync(join(folder, file), `${lines.join("\n")}\n`);
    // Without `-k -1` it stops after 100 rounds, whatever time is left.
    const flags = ["-t", `${seconds}`, "-k", "-1", "-j", "1", "-r", `${seed}`, "-v", "Off"];
    // Its limit leaves out its set-up, which for products can take minutes.
    const limited = `ulimit -t ${Math.ceil(3 * seconds + 2)} && exec "$@"`;
    execFileSync("sh", ["-c", limited, "sh", path, file, ...flags], {
      cwd: folder,
      stdio: "ignore",
    });
  } catch (error) {
    if (error.status === NOT_FOUND) throw new Error(`There is no program at ${path}.`);
  }
  const answer = join(folder, "incumbent.sol");
  const text = existsSync(answer) ? readFileSync(answer, "utf8") : undefined;
  rmSync(folder, { recursive: true });
  return text;
}

function mpsLines({ objective, rows, lower, upper }: Program): string[] {
  const columns = Array.from(objective.linear, (cost, j) => [` x${j + 1} cost ${cost}`]);
  const [kinds, sides]: string[][] = [[], []];
  for (let row = 0; row < rows.count; row++) {
    for (const [kind, bound] of sidesOf(rows.low[row], rows.high[row])) {
      kinds.push(` ${kind} ${kind}${row}`);
      sides.push(` rhs ${kind}${row} ${bound}`);
      for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
        columns[rows.column[k]].push(` x${rows.column[k] + 1} ${kind}${row} ${rows.weight[k]}`);
      }
    }
  }
  const bounds = columns.flatMap((_, j) => [
    lower[j] > -Infinity ? ` LO bound x${j + 1} ${lower[j]}` : ` MI bound x${j + 1}`,
    upper[j] < Infinity ? ` UP bound x${j + 1} ${upper[j]}` : ` PL bound x${j + 1}`,
  ]);
  const marker = (name: string): string => ` M 'MARKER' '${name}'`;
  return [
    ["NAME model", "ROWS", " N cost"],
    kinds,
    ["COLUMNS", marker("INTORG")],
    columns.flat(),
    [marker("INTEND"), "RHS"],
    sides,
    ["BOUNDS"],
    bounds,
    ["ENDATA"],
  ].flat();
}

function opbLines({ objective, rows, first, second }: Program): string[] {
  const { size, linear, couplings } = objective;
  const term = (weight: number, ...factors: number[]): string =>
    `${weight < 0 ? "" : "+"}${weight} ${factors.map((j) => `x${j + 1}`).join(" ")}`;
  const terms = [...linear].flatMap((cost, j) => (cost === 0 ? [] : [term(cost, j)]));
  for (let i = 0; i < size; i++)
    forEachNeighbour(couplings, i, (j, weight) => i < j && terms.push(term(weight, i, j)));
  const lines: string[] = [];
  for (let row = 0; row < rows.count; row++) {
    for (const [kind, bound] of sidesOf(rows.low[row], rows.high[row])) {
      const sign = kind === "L" ? -1 : 1;
      const entries = [...rows.column.subarray(rows.start[row], rows.start[row + 1])].map((j, k) =>
        term(
          sign * rows.weight[rows.start[row] + k],
          ...(j < size ? [j] : [first[j - size], second[j - size]]),
        ),
      );
      lines.push(`${entries.join(" ")} ${kind === "E" ? "=" : ">="} ${sign * bound};`);
    }
  }
  return [
    `* #variable= ${size} #constraint= ${lines.length}`,
    `min: ${terms.join(" ")};`,
    ...lines,
  ];
}

function sidesOf(low: number, high: number): [string, number][] {
  const sides: [string, number][] =
    low === high
      ? [["E", low]]
      : [
          ["G", low],
          ["L", high],
        ];
  return sides.filter(([, bound]) => Number.isFinite(bound));
}
