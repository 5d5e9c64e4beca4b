import {
  type ChoiceError,
  type Format,
  type Problem,
  type ReadOptions,
  readProblem,
} from "icd2s/formats";
import { pictureOf } from "../../src/pictures/picture-of";
import type { Puzzle } from "./puzzle";

/** What came of reading a file: a puzzle or a refusal, and other ways in which it can be read. */
export interface Reading {
  readonly puzzle?: Puzzle;
  readonly format?: Format;
  readonly refusal?: string;
  readonly warnings?: readonly string[];
  readonly formats?: readonly Format[];
  readonly instances?: number;
}

const NUMBERED_FROM_ONE: readonly Format[] = [
  "orlib",
  "biqmac",
  "alphaqubo",
  "mqlib",
  "maxcut",
  "mtx",
  "qs",
];
/** The labels of the page's controls, by the option that each sets. */
const CONTROLS: Readonly<Record<string, string>> = {
  format: "Format",
  sense: "Goal",
  instance: "Instance",
  vartype: "Variables",
};
/** The warnings that a file also reads another way. */
const SECOND_READINGS: readonly (readonly [RegExp, Format])[] = [
  [/also reads as lp_solve's LP/, "lp-solve"],
  [/also reads as a square matrix/, "csv"],
];

export async function readFile(file: Promise<File>, options: ReadOptions): Promise<Reading> {
  try {
    const problem = await readProblem(await file, options);
    const { format, warnings } = problem;
    return {
      puzzle: puzzleOf(problem, options),
      format,
      warnings: warnings.map(withControls),
      formats: SECOND_READINGS.flatMap(([sign, other]) =>
        warnings.some((warning) => sign.test(warning)) ? [other] : [],
      ),
    };
  } catch (error) {
    const { message, formats, instances } = error as ChoiceError;
    return { refusal: withControls(message), formats, instances };
  }
}

function withControls(message: string): string {
  return message.replace(/the option `(\w+)`/g, (_, name: string) => `“${CONTROLS[name] ?? name}”`);
}

function puzzleOf(problem: Problem, options: ReadOptions): Puzzle {
  const isModel = "model" in problem;
  const picture = pictureOf(problem);
  const caption = `Read as ${problem.format}, to be ${problem.sense}imised: ${sizeOf(problem)}.`;
  const lacksPlaces = !picture && ["tsplib", "cvrplib"].includes(problem.format);
  const given = Object.entries(options).flatMap(([name, value]) =>
    value === undefined ? [] : [`${name}: ${JSON.stringify(value)}`],
  );
  const source = given.length > 0 ? `file, { ${given.join(", ")} }` : "file";
  return {
    problem: isModel ? problem : { ...problem, labels: problem.labels ?? ownNumbers(problem) },
    measure: problem.format === "maxcut" ? "Cut" : isModel ? "Objective" : "Energy",
    caption: lacksPlaces ? `${caption} The file has no coordinates, so there is no map.` : caption,
    code: `import { readProblem } from "icd2s/formats";\n\nconst { ${isModel ? "model" : "matrix"} } = await readProblem(${source});\n`,
    picture,
  };
}

function ownNumbers({
  format,
  matrix,
}: Extract<Problem, { matrix: unknown }>): number[] | undefined {
  if (!NUMBERED_FROM_ONE.includes(format)) return undefined;
  return Array.from({ length: matrix.size }, (_, k) => k + 1);
}

function sizeOf(problem: Problem): string {
  const counts =
    "model" in problem
      ? { variable: problem.model.variables.size, list: problem.model.listVariables.size }
      : { variable: problem.matrix.size };
  const parts = Object.entries(counts).flatMap(([noun, count]) =>
    count > 0 ? [`${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`] : [],
  );
  return parts.join(" and ") || "no variables";
}
