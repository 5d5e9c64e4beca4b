import { within } from "../machine/deadline";
import { parseReply, ReplyReader, replyTooLong } from "../machine/dimod-reply";
import { dimodRequest } from "../machine/dimod-request";
import { machineFault } from "../machine/faults";
import type { IsingAnswer, MachineContext } from "../machine/ising-machine";
import type { Secrets } from "../machine/secrets";
import type { IsingModel } from "../problem/ising-model";
import type { QuboError } from "../support/errors";
import { Child, type Launch } from "./child";

/** A reply, sound or not. Anything else that a child prints is noise. */
const REPLY = /"sample_data"|"SampleSet"|^\{\s*"error"\s*:/;

/** One sampler in a child process, for one call at a time. A lost child is replaced when needed. */
export class SamplerProcess {
  readonly #launch: Launch;
  readonly #timeoutMs: number;
  readonly #secrets: Secrets;
  #child: Child | undefined;
  #calls: number = 0;
  #lastNoise: string = "";
  #isClosed: boolean = false;

  constructor(launch: Launch, timeoutMs: number, secrets: Secrets) {
    this.#launch = launch;
    this.#timeoutMs = timeoutMs;
    this.#secrets = secrets;
  }

  async solve(problem: IsingModel, context: MachineContext): Promise<IsingAnswer> {
    // The old child may hold the device until it is gone.
    if (this.#child?.isUsable === false) await this.#child.stop(true);
    return within(
      this.#timeoutMs,
      context,
      async (signal) => {
        const line = await this.#exchange(problem, { ...context, signal });
        return new ReplyReader(this.#secrets).read(line, problem.size);
      },
      () => this.#lastWords(),
    );
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    const child = this.#child;
    await child?.stop(child.listener !== undefined);
  }

  async #exchange(problem: IsingModel, context: MachineContext): Promise<string> {
    if (this.#isClosed) throw closedFault();
    const id = ++this.#calls;
    const request = dimodRequest(problem, context, id);
    if (!this.#child?.isUsable) this.#child = new Child(this.#launch);
    const child = this.#child;
    // A sampler that blocks cannot be told to stop in any other way.
    const interrupt = (): void => void child.stop(true);
    context.signal.addEventListener("abort", interrupt);
    this.#lastNoise = "";
    try {
      child.send(request);
      return await this.#replyTo(id, child, context);
    } catch (error) {
      interrupt();
      throw error;
    } finally {
      context.signal.removeEventListener("abort", interrupt);
      child.listener = undefined;
    }
  }

  #replyTo(id: number, child: Child, { report }: MachineContext): Promise<string> {
    return new Promise((resolve, reject) => {
      child.listener = {
        onLine: (line: string): void => {
          // Noise without a line end, such as progress dots, runs into the reply.
          const json = line.slice(Math.max(0, line.indexOf("{")));
          if (REPLY.test(json) && (parseReply(json)?.info?.id ?? id) === id) resolve(json);
          else if (line.trim() !== "") {
            this.#lastNoise = this.#secrets.quote(line);
            report?.({ kind: "noise", message: `Skipped the line ${this.#lastNoise}.` });
          }
        },
        onLineTooLong: (): void => reject(replyTooLong(this.#launch.maxLineBytes)),
        onEnd: (how: string, hasRun: boolean): void => {
          const name = this.#secrets.quote(this.#launch.command);
          const message = `The command ${name} ${how}; expected a reply.${this.#lastWords()}`;
          reject(this.#isClosed ? closedFault() : machineFault(message, { retryable: hasRun }));
        },
      };
    });
  }

  #lastWords(): string {
    const stderr = this.#child?.stderr.trim();
    const output = this.#lastNoise && ` Its last line was ${this.#lastNoise}.`;
    if (!stderr) return output;
    return `${output} Its standard error ends with ${this.#secrets.quote(stderr, "end")}.`;
  }
}

function closedFault(): QuboError {
  return machineFault("The machine is closed; expected no call during or after close().");
}
