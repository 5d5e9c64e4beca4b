import { type Command, InvalidArgumentError, Option } from "commander";
import { heuristicMachine, httpMachine, type IsingMachine } from "../machine";
import { subprocessMachine } from "../node";
import { QuboError } from "../support/errors";
import { wholeNumber } from "./flag-values";

/** The paper's. */
const DEFAULT_SIZE = 50;

export interface MachineFlags {
  machineUrl?: string;
  machineHeader?: string[];
  machineCommand?: string[];
  machineSize?: number;
}

export function addMachineFlags(command: Command): Command {
  return command
    .optionsGroup("Ising machine:")
    .addOption(
      new Option("--machine-url <url>", "a machine behind HTTP").conflicts("machineCommand"),
    )
    .option(
      "--machine-header <header>",
      '"Name: value" to send with each call; may be repeated',
      (header: string, earlier: string[] = []) => [...earlier, header],
    )
    .option(
      "--machine-command <command>",
      "a program to run as the machine, with no shell",
      wordsOf,
    )
    .option(
      "--machine-size <n>",
      `the most spins in a call; default ${DEFAULT_SIZE}`,
      wholeNumber(1),
    );
}

export function machineFor(
  flags: MachineFlags,
): (IsingMachine & { close?(): unknown }) | undefined {
  const { machineUrl: url, machineHeader, machineCommand, machineSize } = flags;
  const size = machineSize ?? DEFAULT_SIZE;
  if (url !== undefined) return httpMachine({ url, size, headers: headersOf(machineHeader ?? []) });
  if (machineHeader) {
    throw new QuboError("INVALID_OPTION", "--machine-header is alone; expected --machine-url too.");
  }
  if (!machineCommand) return machineSize ? heuristicMachine({ size }) : undefined;
  const [command, ...args] = machineCommand;
  return subprocessMachine({ command, args, size });
}

/** The message leaves the header out, as it may be a secret. */
function headersOf(lines: readonly string[]): Record<string, string> {
  const entries = lines.map((line, k) => {
    const [, name, value] = /^([\w-]+):\s*(.*)$/.exec(line) ?? [];
    if (name) return [name, value];
    const message = `--machine-header number ${k + 1} is malformed; expected "Name: value".`;
    throw new QuboError("INVALID_OPTION", message);
  });
  return Object.fromEntries(entries);
}

/** Splits at spaces outside quotes. Nothing else is special, so Windows paths stay whole. */
export function wordsOf(command: string): string[] {
  const word = /(?:"[^"]*"|'[^']*'|[^\s"'])+/g;
  const words = command.match(word);
  if (!words || command.replace(word, "").trim() !== "") {
    throw new InvalidArgumentError("Expected a program and its arguments, with quotes in pairs.");
  }
  return words.map((text) => text.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"));
}
