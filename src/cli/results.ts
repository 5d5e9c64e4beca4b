import { type Command, Option } from "commander";
import {
  type Problem,
  RESULT_FORMATS,
  type ResultFormat,
  type WrittenFile,
  writeResult,
} from "../formats";
import { extensionOf } from "../formats/text/file-name";
import { writeFileAtomically } from "../node/files";
import type { History } from "../pictures/history";
import { messageOf, QuboError } from "../support/errors";
import { STANDARD_STREAM } from "./input";
import { plotOf } from "./plot";
import { lastSnapshot, type Outcome } from "./search";
import { summaryOf } from "./summary";
import { type Fact, factLines, print, type Terminal, warn } from "./terminal";

export interface ResultFlags {
  json?: boolean;
  output?: string;
  outputFormat?: ResultFormat;
  plot?: string;
  quiet?: boolean;
  requireFeasible?: boolean;
  target?: number;
}

/** A run that is over. */
export interface Finished {
  readonly file: string;
  readonly problem: Problem;
  readonly outcome: Outcome;
  readonly history: History;
  /** Whether the user named a machine, whose calls are then worth a mention. */
  readonly hasMachine: boolean;
}

export function addResultFlags(command: Command): Command {
  return command
    .optionsGroup("Results:")
    .option("--json", "print one JSON object instead of a summary")
    .option("-o, --output <file>", "also write the result to a file, atomically")
    .addOption(
      new Option(
        "--output-format <name>",
        "default: csv for .csv, sol for .sol, else json",
      ).choices(RESULT_FORMATS),
    )
    .option("--plot <file.svg>", "draw the best value and the bound against time, and the solution")
    .option("--require-feasible", "exit with 3 if the result breaks a constraint")
    .option("--quiet", "show no progress");
}

/** Tries every destination, so that one that fails does not cost the others. */
export async function deliver(
  terminal: Terminal,
  run: Finished,
  flags: ResultFlags,
): Promise<void> {
  const { problem, outcome } = run;
  const { output, plot, json, outputFormat } = flags;
  const file = output === STANDARD_STREAM ? undefined : output;
  const fileFormat =
    outputFormat ??
    RESULT_FORMATS.find((name) => name !== "sampleset" && name === extensionOf(file)) ??
    "json";
  const isFilePrinted = file === undefined && (output ?? outputFormat) !== undefined;
  const printedFormat = json ? "json" : isFilePrinted ? fileFormat : undefined;
  const failures: unknown[] = [];
  const attempt = (step: Promise<void>): Promise<unknown> =>
    step.catch((error: unknown) => failures.push(error));

  const written = (format: ResultFormat): WrittenFile => {
    const result = writeResult(problem, outcome, format);
    warn(terminal, result.warnings);
    return result;
  };
  const save = async (path: string): Promise<void> =>
    writeFileAtomically(path, written(fileFormat));

  if (file) await attempt(save(file));
  if (plot) await attempt(writeFileAtomically(plot, plotOf(run, flags.target)));
  const printSummary = (isShort: boolean): Promise<void> => {
    const [best, ...rest] = summaryOf(problem, outcome, { isShort, hasMachine: run.hasMachine });
    const objectives = "objectives" in outcome ? outcome.objectives : [];
    return print(terminal, factLines([best, ...priorityFacts(objectives), ...rest]));
  };
  const printResult = async (): Promise<void> => {
    if (!printedFormat)
      return printSummary(terminal.stdout.isTTY === true && failures.length === 0);
    let result: WrittenFile;
    try {
      result = written(printedFormat);
    } catch (error) {
      // A format that cannot hold the result must not cost the run.
      failures.push(error);
      return printSummary(false);
    }
    return print(terminal, result);
  };
  await attempt(printResult());
  if (!lastSnapshot(outcome).feasible) {
    const proof =
      outcome.stopReason === "infeasible" ? "None exists." : "It is not proven that none exists.";
    warn(terminal, [
      `No feasible solution was found; the one given breaks the constraints. ${proof}`,
    ]);
  }
  if (failures.length > 0) throw new QuboError("RUN_FAILED", failures.map(messageOf).join(" "));
}

/** The objectives after the first. */
export function priorityFacts(objectives: readonly number[] = []): Fact[] {
  return objectives.slice(1).map((value, k) => [k === 0 ? "Then" : "", value]);
}
