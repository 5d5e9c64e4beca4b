import { type ChildProcess, fork } from "node:child_process";
import { fileURLToPath } from "node:url";
import { bundle } from "./bundle";
import type { Measurement, Trial } from "./trial";

/** Child processes that run trials. They end when this process does. */
export class RunnerPool {
  readonly #program: string;
  readonly #idle: ChildProcess[] = [];

  /** Bundles the runner to `program`. */
  constructor(program: string) {
    this.#program = program;
    bundle(fileURLToPath(new URL("main.ts", import.meta.url)), program);
  }

  async run(trial: Trial): Promise<Measurement> {
    const warm = trial.cold ? undefined : this.#idle.pop();
    const child = warm ?? fork(this.#program, { execArgv: [] });
    child.ref();
    child.channel?.ref();
    const measurement = await ask(child, trial);
    child.unref();
    child.channel?.unref();
    if (trial.cold) child.disconnect();
    else this.#idle.push(child);
    return measurement;
  }
}

function ask(child: ChildProcess, trial: Trial): Promise<Measurement> {
  return new Promise((resolve, reject) => {
    const fail = (code: number | null, signal: string | null): void =>
      reject(new Error(`The run on ${trial.instance.name} ended with ${signal ?? code}.`));
    child.once("exit", fail);
    child.once("message", (measurement: Measurement) => {
      child.off("exit", fail);
      resolve(measurement);
    });
    child.send(trial);
  });
}
