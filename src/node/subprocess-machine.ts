import pLimit from "p-limit";
import { checkFits } from "../machine/answers";
import {
  BRIDGE_RULES,
  type BridgeOptions,
  badSecret,
  bridgeSettings,
  textEntries,
} from "../machine/bridge-options";
import type { IsingAnswer, IsingMachine, MachineContext } from "../machine/ising-machine";
import { Secrets } from "../machine/secrets";
import { unlessAborted } from "../machine/waiting";
import type { IsingModel } from "../problem/ising-model";
import { CHECKED_APART, check, checkOptions, type Rule } from "../support/checks";
import type { Launch } from "./child";
import { SamplerProcess } from "./sampler-process";

/** Options for {@link subprocessMachine}. Each unit of `concurrency` is a process of its own. */
export interface SubprocessMachineOptions extends BridgeOptions {
  /** The program to start. No shell is involved, so it takes no arguments here. */
  command: string;
  /** Its arguments, passed as they are. */
  args?: readonly string[];
  /** Its working directory. Default: this process's. */
  cwd?: string;
  /** Added to this process's environment. The values are kept out of all errors. */
  env?: Readonly<Record<string, string>>;
}

/** A machine that runs in child processes. */
export interface SubprocessMachine extends IsingMachine {
  /** Ends the processes, and resolves once they are gone. Open and later calls fail. */
  close(): Promise<void>;
}

const SECRET_NAME = /token|secret|passw|credential|key$/i;

const PATH: Rule = {
  expected: "a name or a path",
  accepts: (value: unknown): boolean => isText(value) && value !== "",
};

/**
 * A machine in a long-lived child process, which reads a dimod `BinaryQuadraticModel` from each
 * line of its input and prints a `SampleSet` for it, both as JSON. The child starts with the first
 * call, and again after it has died or a call was aborted.
 *
 * @example
 * ```ts
 * const machine = subprocessMachine({ command: "python3", args: ["dimod_sampler.py"], size: 40 });
 * const result = await solveQubo(q, { machine }).finally(() => machine.close());
 * ```
 */
export function subprocessMachine(options: SubprocessMachineOptions): SubprocessMachine {
  checkOptions("options", options, {
    ...BRIDGE_RULES,
    command: PATH,
    args: CHECKED_APART,
    cwd: PATH,
    env: CHECKED_APART,
  });
  const { size, concurrency, timeoutMs, maxReplyBytes } = bridgeSettings(options);
  const launch = checkedLaunch(options, maxReplyBytes);
  const secrets = new Secrets([...Object.values(options.env ?? {}), ...namedSecrets(launch)]);
  const all = Array.from(
    { length: concurrency },
    () => new SamplerProcess(launch, timeoutMs, secrets),
  );
  const idle = [...all];
  const limit = pLimit(concurrency);
  return {
    size,
    concurrency,
    async solve(problem: IsingModel, context: MachineContext): Promise<IsingAnswer> {
      checkFits(problem, size);
      return unlessAborted(context.signal, () =>
        limit(() => {
          const sampler = idle.pop() as SamplerProcess;
          return sampler.solve(problem, context).finally(() => idle.push(sampler));
        }),
      );
    },
    async close(): Promise<void> {
      await Promise.all(all.map((sampler) => sampler.close()));
    },
  };
}

function checkedLaunch(options: SubprocessMachineOptions, maxLineBytes: number): Launch {
  const { command, args = [], cwd, env = {} } = options;
  check("options.command", command, PATH, "INVALID_OPTION");
  if (!Array.isArray(args)) throw badSecret("options.args", "no array", "an array of strings");
  const bad = args.findIndex((arg) => !isText(arg));
  if (bad >= 0) throw badSecret(`options.args[${bad}]`, "no text", "a string without NUL");
  if (!textEntries("options.env", env).flat().every(isText)) {
    throw badSecret("options.env", "an object with a NUL in it", "strings without NUL");
  }
  return { command, args: [...args], cwd, env: { ...process.env, ...env }, maxLineBytes };
}

function isText(value: unknown): boolean {
  return typeof value === "string" && !value.includes("\0");
}

/** The variables and flags whose names say that they hold a token. */
function namedSecrets({ args, env }: Launch): string[] {
  const flags = args.flatMap((arg, k) => {
    const [, name, value = args[k + 1]] = /^(-[^=]+)(?:=(.*))?$/s.exec(arg) ?? [];
    return name ? [[name, value]] : [];
  });
  return [...Object.entries(env), ...flags].flatMap(([name, value]) =>
    value && SECRET_NAME.test(name) ? [value] : [],
  );
}
