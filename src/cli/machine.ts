import { type Command, InvalidArgumentError, Option } from "commander";
import { heuristicMachine, httpMachine, type IsingMachine } from "../machine";
import { subprocessMachine } from "../node";
import { QuboError } from "../support/errors";
import { seconds, wholeNumber } from "./flag-values";

/** The paper's. */
const DEFAULT_SIZE = 50;

export interface MachineFlags {
  machine?: "dwave";
  qpuTime?: number;
  machineUrl?: string;
  machineHeader?: string[];
  machineCommand?: string[];
  machineSize?: number;
}

export function addMachineFlags(command: Command): Command {
  return command
    .optionsGroup("Ising machine:")
    .addOption(
      new Option("--machine <name>", "a rented machine, with the settings of Ocean's dwave.conf")
        .choices(["dwave"])
        .conflicts(["machineUrl", "machineCommand", "machineHeader", "machineSize"]),
    )
    .option("--qpu-time <seconds>", "the most that --machine dwave may spend; default 2", seconds)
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

export async function machineFor(
  flags: MachineFlags,
): Promise<(IsingMachine & { close?(): unknown }) | undefined> {
  if (flags.machine) {
    const { dwaveMachine } = await import("../dwave");
    return dwaveMachine({ maxQpuTimeMs: flags.qpuTime && 1000 * flags.qpuTime });
  }
  if (flags.qpuTime !== undefined) {
    throw new QuboError("INVALID_OPTION", "--qpu-time is alone; expected --machine dwave too.");
  }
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
