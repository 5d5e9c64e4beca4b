import type { IsingModel } from "../problem/ising-model";
import { messageOf, QuboError } from "../support/errors";
import type { FabricDevice } from "./fabric-device";
import type { IsingAnswer, MachineContext } from "./ising-machine";
import { unlessAborted } from "./waiting";

/** A call to the fabric. */
interface Job {
  readonly size: number;
  /** How often each device has failed this very call. */
  readonly failures: Map<FabricDevice, number>;
}

/** A job in the queue. It is given a device, or nothing if none is left. */
interface Waiter extends Job {
  grant(device: FabricDevice | undefined): void;
}

/** Hands a fabric's calls to its devices, and again to others when they fail. */
export class Dispatcher {
  /** The one that was used longest ago comes first. */
  readonly #devices: Set<FabricDevice>;
  readonly #maxFailures: number;
  readonly #queue: Set<Waiter> = new Set();
  #alarm: ReturnType<typeof setTimeout> | undefined;
  #lastFailure: { name: string; cause: unknown } | undefined;

  constructor(devices: readonly FabricDevice[], maxFailures: number) {
    this.#devices = new Set(devices);
    this.#maxFailures = maxFailures;
  }

  async solve(problem: IsingModel, context: MachineContext): Promise<IsingAnswer> {
    const { signal, report } = context;
    const job: Job = { size: problem.size, failures: new Map() };
    for (;;) {
      const device = await this.#acquire(job, signal);
      if (!device) throw signal.aborted ? signal.reason : this.#allFailed();
      try {
        const answer = await unlessAborted(signal, () => device.solve(problem, context));
        device.failuresInARow = 0;
        return answer;
      } catch (cause) {
        signal.throwIfAborted();
        this.#lastFailure = { name: device.name, cause };
        job.failures.set(device, (job.failures.get(device) ?? 0) + 1);
        const message = `${device.name} rests for ${device.setAside(cause)} ms: ${messageOf(cause)}`;
        report?.({ kind: "set-aside", message });
      } finally {
        device.callsUnderWay--;
        this.#dispatch();
      }
    }
  }

  /** Waits for a place on a device. An abort ends the wait with none. */
  #acquire(job: Job, signal: AbortSignal): Promise<FabricDevice | undefined> {
    signal.throwIfAborted();
    return new Promise((resolve) => {
      const leave = (): void => {
        waiter.grant(undefined);
        this.#dispatch();
      };
      const waiter: Waiter = {
        ...job,
        grant: (device: FabricDevice | undefined): void => {
          signal.removeEventListener("abort", leave);
          this.#queue.delete(waiter);
          resolve(device);
        },
      };
      signal.addEventListener("abort", leave);
      this.#queue.add(waiter);
      this.#dispatch();
    });
  }

  #dispatch(): void {
    const now = performance.now();
    for (const waiter of this.#queue) {
      const hopeful = [...this.#devices].filter((device) => this.#isHopeful(device, waiter, now));
      const awake = hopeful.filter(({ restsUntil }) => restsUntil <= now);
      const device = bestFit(awake, waiter.size);
      if (device) {
        device.callsUnderWay++;
        this.#devices.delete(device);
        this.#devices.add(device);
      }
      if (device || hopeful.length === 0) waiter.grant(device);
    }
    this.#setAlarm(now);
  }

  /** Whether a device is worth waiting for. One that is not is still tried when its rest ends. */
  #isHopeful(device: FabricDevice, { failures }: Job, now: number): boolean {
    if ((failures.get(device) ?? 0) >= this.#maxFailures) return false;
    return device.failuresInARow < this.#maxFailures || device.restsUntil <= now;
  }

  /** Only while calls wait, so that an idle fabric keeps no process alive. */
  #setAlarm(now: number): void {
    clearTimeout(this.#alarm);
    const ends = [...this.#devices].map(({ restsUntil }) => restsUntil).filter((end) => end > now);
    if (this.#queue.size === 0 || ends.length === 0) return;
    this.#alarm = setTimeout(() => this.#dispatch(), Math.min(...ends) - now);
  }

  #allFailed(): QuboError {
    const { name, cause } = this.#lastFailure ?? {};
    return new QuboError(
      "MACHINE_FAILED",
      `Every device of the fabric has failed ${this.#maxFailures} times; expected one that ` +
        `answers. The last was ${name}: ${messageOf(cause)}`,
      { cause },
    );
  }
}

/** The smallest free device that holds `size` spins. If none is that large, one of the largest. */
function bestFit(devices: readonly FabricDevice[], size: number): FabricDevice | undefined {
  const needed = Math.min(size, Math.max(...devices.map((device) => device.size)));
  return devices
    .filter((device) => device.hasRoom && device.size >= needed)
    .sort((a, b) => a.size - b.size)[0];
}
