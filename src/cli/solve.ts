import { type Command, CommanderError } from "commander";
import type { Problem } from "../formats";
import { History } from "../pictures/history";
import { badValue, isQuboError, messageOf, QuboError } from "../support/errors";
import { addCheckpointFlags, CheckpointFile, type CheckpointFlags } from "./checkpoint";
import { addClusterFlags, type ClusterFlags, clusterFor } from "./cluster";
import { checkDestinations } from "./destinations";
import {
  addInputFlags,
  checkOnePipe,
  type InputFlags,
  loadProblem,
  STANDARD_STREAM,
} from "./input";
import { addMachineFlags, type MachineFlags, machineFor } from "./machine";
import { showProgress } from "./progress";
import { addResultFlags, deliver, type ResultFlags } from "./results";
import {
  addSearchFlags,
  lastSnapshot,
  type Outcome,
  type SearchContext,
  type SearchFlags,
  type Snapshot,
  search,
} from "./search";
import { loadSolution } from "./solutions";
import type { Terminal } from "./terminal";

/** The exit status that `--require-feasible` asks for. */
export const INFEASIBLE: number = 3;

type SolveFlags = InputFlags &
  SearchFlags &
  ResultFlags &
  CheckpointFlags &
  ClusterFlags &
  MachineFlags;

export function addSolve(program: Command, terminal: Terminal): void {
  const command = program
    .command("solve")
    .description("look for a problem's best solution; Ctrl-C gives the best so far")
    .argument("[file]", "the problem, plain, .gz or .xz; - is standard input", STANDARD_STREAM);
  for (const add of [
    addInputFlags,
    addSearchFlags,
    addResultFlags,
    addCheckpointFlags,
    addClusterFlags,
    addMachineFlags,
  ]) {
    add(command);
  }
  command.action((file: string, flags: SolveFlags) =>
    solve({ ...terminal, isLive: terminal.isLive && !flags.quiet }, file, flags),
  );
}

async function solve(terminal: Terminal, file: string, flags: SolveFlags): Promise<void> {
  const { initial, output, plot, checkpoint } = flags;
  checkOnePipe(file, initial);
  if (plot !== undefined && !/\.svg$/i.test(plot)) {
    throw badValue("INVALID_OPTION", "--plot", plot, "a name that ends in .svg");
  }
  await checkDestinations(file, { "--output": output, "--plot": plot, "--checkpoint": checkpoint });
  const checkpointFile = await CheckpointFile.open(terminal, flags);
  const cluster = await clusterFor(terminal, flags);
  const problem = await loadProblem(terminal, file, flags);
  const start = initial === undefined ? undefined : await loadSolution(terminal, initial, problem);
  const checkpoints = checkpointFile?.options;
  const machine = await machineFor(flags);
  const history = new History();
  let latest: Snapshot | undefined;
  const interruption = new AbortController();
  const release = terminal.onInterrupt(() => interruption.abort());
  try {
    const hideProgress = showProgress(terminal, flags, () => latest);
    const { outcome, failure } = await searchToTheEnd(problem, flags, {
      machine,
      cluster,
      checkpoints,
      start,
      signal: interruption.signal,
      onSnapshot(snapshot: Snapshot): void {
        latest = snapshot;
        history.add(snapshot);
      },
      onGain: plot === undefined ? undefined : (gain) => history.add(gain),
    }).finally(hideProgress);
    const hasMachine = !!machine || flags.strategy === "machine";
    await deliver(terminal, { file, problem, outcome, history, hasMachine }, flags);
    // Ctrl-C also reaches a machine's process, whose death is then no failure.
    if (failure && !interruption.signal.aborted) throw failure;
    if (flags.requireFeasible && !lastSnapshot(outcome).feasible)
      throw new CommanderError(INFEASIBLE, "icd2s.infeasible", "No feasible solution was found.");
  } catch (error) {
    throw checkpointFile?.explain(error) ?? error;
  } finally {
    await checkpointFile?.written;
    await machine?.close?.();
    release();
  }
}

/** A run that fails after it has started still has a best solution to give. */
async function searchToTheEnd(
  problem: Problem,
  flags: SearchFlags,
  context: SearchContext,
): Promise<{ outcome: Outcome; failure?: QuboError }> {
  try {
    return { outcome: await search(problem, flags, context) };
  } catch (cause) {
    if (!isQuboError(cause) || !cause.best) throw cause;
    const failure = new QuboError("RUN_FAILED", messageOf(cause), { cause });
    return { outcome: cause.best as Outcome, failure };
  }
}
