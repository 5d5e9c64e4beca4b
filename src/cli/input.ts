import { type Command, Option } from "commander";
import { FORMATS, type Problem, type ReadOptions, readProblem, type Source } from "../formats";
import { fileChunks } from "../node/file-chunks";
import { isQuboError, QuboError } from "../support/errors";
import { wholeNumber } from "./flag-values";
import { type Terminal, warn } from "./terminal";

export const STANDARD_STREAM = "-";

export interface InputFlags extends Omit<ReadOptions, "sense" | "fileName"> {
  maximize?: boolean;
  minimize?: boolean;
}

export function addInputFlags(command: Command): Command {
  return command
    .optionsGroup("Input:")
    .addOption(
      new Option("--format <name>", "the file's format, if its content cannot tell").choices(
        FORMATS,
      ),
    )
    .addOption(new Option("--maximize", "maximise, whatever the file says").conflicts("minimize"))
    .option("--minimize", "minimise, whatever the file says")
    .option("--instance <n>", "which problem of an OR-Library file, from 1", wholeNumber(1))
    .addOption(
      new Option("--vartype <type>", "the variables of a COO file that does not say").choices([
        "binary",
        "spin",
      ]),
    );
}

export function loadProblem(
  terminal: Terminal,
  file: string,
  { format, maximize, minimize, instance, vartype }: InputFlags,
): Promise<Problem> {
  const sense = maximize ? "max" : minimize ? "min" : undefined;
  return readInput(terminal, file, async (source) => {
    const problem = await readProblem(source, { format, fileName: file, sense, instance, vartype });
    warn(terminal, problem.warnings.map(withFlags));
    return problem;
  });
}

/** Reads a file or standard input, and names it in any complaint about its content. */
export async function readInput<Content>(
  { stdin }: Terminal,
  file: string,
  read: (source: Source) => Promise<Content>,
): Promise<Content> {
  const isPiped = file === STANDARD_STREAM;
  if (isPiped && stdin.isTTY) {
    throw new QuboError("INVALID_OPTION", "No file was given; expected a file's name or a pipe.");
  }
  try {
    return await read(isPiped ? stdin : fileChunks(file));
  } catch (cause) {
    if (!isQuboError(cause) || "syscall" in Object(cause.cause)) throw cause;
    throw new QuboError(cause.code, `${inputName(file)}: ${withFlags(cause.message)}`, { cause });
  } finally {
    // A writer that has not finished would otherwise keep us waiting after an error.
    if (isPiped) stdin.destroy();
  }
}

/** The readers speak of their options, and the command's user knows them as flags. */
function withFlags(message: string): string {
  return message.replace(/the option `(\w+)`/g, (_, name: string) =>
    name === "sense" ? "--minimize or --maximize" : `--${name}`,
  );
}

export function inputName(file: string): string {
  return file === STANDARD_STREAM ? "standard input" : file;
}

export function checkOnePipe(...files: readonly (string | undefined)[]): void {
  if (files.filter((file) => file === STANDARD_STREAM).length < 2) return;
  const message = "Two inputs are standard input; expected a file's name for at least one.";
  throw new QuboError("INVALID_OPTION", message);
}
