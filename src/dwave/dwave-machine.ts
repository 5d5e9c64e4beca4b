import { badSecret } from "../machine/bridge-options";
import { within } from "../machine/deadline";
import { machineFault } from "../machine/faults";
import type { IsingAnswer, IsingMachine, MachineContext } from "../machine/ising-machine";
import {
  type EmbeddedMachine,
  type EmbeddingOptions,
  embedOnGraph,
} from "../machine/sparse/embed-on-graph";
import { divisorFor } from "../machine/sparse/range";
import { TIMEOUT } from "../machine/waiting";
import type { IsingModel } from "../problem/ising-model";
import {
  ABORT_SIGNAL,
  CHECKED_APART,
  checkOptions,
  integerRule,
  numberRule,
  POSITIVE,
} from "../support/checks";
import { messageOf, QuboError } from "../support/errors";
import { JobQueue } from "./job-queue";
import { oceanConfig } from "./ocean-config";
import { activeQubits, decodeQp, encodeQp } from "./qp-format";
import { chooseSolver, connect } from "./solvers";

/** Options for {@link dwaveMachine}. The first four default to Ocean's environment and dwave.conf. */
export interface DwaveOptions extends Pick<EmbeddingOptions, "chainStrength"> {
  /** A token of D-Wave's Leap service. */
  token?: string;
  /** A quantum processor's name, perhaps with `;graph_id=…`. Default: the largest that is online. */
  solver?: string;
  /** The base URL of the Solver API. */
  endpoint?: string | URL;
  /** The section of dwave.conf to read. */
  profile?: string;
  /** The QPU time that all runs on this machine may spend. Software then goes on alone. Default 2,000. */
  maxQpuTimeMs?: number;
  /** The samples of a job. Default 20. */
  reads?: number;
  /** The jobs to have under way at once, up to 100. Default 4. */
  concurrency?: number;
  /** A job that takes longer, its time in the queue included, is cancelled. Default 300,000. */
  timeoutMs?: number;
  /** Ends the wait for the list of solvers. A run has a signal of its own. */
  signal?: AbortSignal;
}

/** A D-Wave quantum processor. */
export interface DwaveMachine extends EmbeddedMachine {
  /** The processor's name. */
  readonly solver: string;
  /** The QPU time so far, with an estimate for each job whose own is not known. */
  readonly qpuTimeMs: number;
  /** Resolves when the jobs of runs that have ended are cancelled. Await it before `process.exit`. */
  close(): Promise<void>;
}

/** A cautious guess at a job's QPU time, until one has been measured. */
const [PROGRAMMING_MS, READ_MS] = [20, 0.25];

/**
 * Connects to a quantum processor through D-Wave's Solver API, and embeds on its working graph.
 * It has been tried against a mock of that API, and never on a real device.
 *
 * @example
 * ```ts
 * const machine = await dwaveMachine({ maxQpuTimeMs: 5000 });
 * ```
 */
export async function dwaveMachine(options: DwaveOptions = {}): Promise<DwaveMachine> {
  checkDwaveOptions(options);
  const { token, endpoint, profile, signal, chainStrength } = options;
  const { maxQpuTimeMs = 2000, reads = 20, concurrency = 4, timeoutMs = 300_000 } = options;
  const config = oceanConfig(
    { token, solver: options.solver, endpoint: endpoint?.toString() },
    profile,
  );
  const sapi = await connect(config, signal);
  const solver = await chooseSolver(sapi, config.solver, signal);
  const queue = new JobQueue(sapi);
  const size = 1 + solver.qubits.reduce((a, b) => Math.max(a, b), 0);
  let qpuTimeMs = 0;
  let dearestJobMs: number | undefined;

  /** A job is charged before it is sent, so that those under way cannot overrun the budget. */
  function charge({ report }: MachineContext): number {
    const estimateMs = dearestJobMs ?? PROGRAMMING_MS + READ_MS * reads;
    if (qpuTimeMs + estimateMs > maxQpuTimeMs) {
      const message = `Another job would bring the QPU time to ${Math.ceil(qpuTimeMs + estimateMs)} ms; expected at most ${maxQpuTimeMs} ms, the budget.`;
      report?.({ kind: "budget-spent", message });
      throw Object.assign(new QuboError("LIMIT_EXCEEDED", message), { spent: true });
    }
    qpuTimeMs += estimateMs;
    return estimateMs;
  }

  async function solve({ terms }: IsingModel, context: MachineContext): Promise<IsingAnswer> {
    const active = activeQubits(terms);
    if (active.size === 0) return { samples: [context.initial] };
    const estimateMs = charge(context);
    const data = encodeQp(terms, solver, divisorFor(terms, solver));
    const job = { solver: solver.identity, type: "ising", data, params: { num_reads: reads } };
    return within(timeoutMs, context, async (ownSignal) => {
      const answer = await queue.run(job, { ...context, signal: ownSignal });
      const deviceTimeMs = (answer.timing?.qpu_access_time ?? 1000 * estimateMs) / 1000;
      qpuTimeMs += deviceTimeMs - estimateMs;
      dearestJobMs = Math.max(dearestJobMs ?? 0, deviceTimeMs);
      return { samples: decodeQp(answer, size, active), deviceTimeMs };
    }).catch((error: unknown) => {
      if (context.signal.aborted) throw error;
      // Not even a job that timed out is to be sent again: it may have run before it was cancelled.
      throw machineFault(messageOf(error), { status: Object(error).status, retryable: false });
    });
  }

  const device: IsingMachine = { size, concurrency, solve };
  return {
    ...embedOnGraph(device, { edges: solver.couplers, chainStrength }),
    solver: solver.name,
    get qpuTimeMs(): number {
      return qpuTimeMs;
    },
    close: (): Promise<void> => queue.settled(),
  };
}

function checkDwaveOptions(options: DwaveOptions): void {
  if (typeof options !== "object") throw badSecret("options", "no object", "one such as { token }");
  checkOptions("options", options, {
    token: CHECKED_APART,
    solver: CHECKED_APART,
    endpoint: CHECKED_APART,
    profile: CHECKED_APART,
    maxQpuTimeMs: numberRule(0),
    reads: integerRule(1, 10_000),
    concurrency: integerRule(1, 100),
    chainStrength: POSITIVE,
    timeoutMs: TIMEOUT,
    signal: ABORT_SIGNAL,
  });
  for (const name of ["token", "solver", "profile"] as const) {
    const type = typeof (options[name] ?? "");
    if (type !== "string") throw badSecret(`options.${name}`, `of type ${type}`, "a string");
  }
}
