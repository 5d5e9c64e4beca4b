import type * as Os from "node:os";
import type * as Timers from "node:timers";
import type * as Threads from "node:worker_threads";
import type * as Zlib from "node:zlib";

interface NodeModules {
  "node:os": typeof Os;
  "node:timers": typeof Timers;
  "node:worker_threads": typeof Threads;
  "node:zlib": typeof Zlib;
}

/** Asked for at run time, so that one build serves Node, bundlers and browsers alike. */
export function nodeModule<Name extends keyof NodeModules>(
  name: Name,
): NodeModules[Name] | undefined {
  return globalThis.process?.getBuiltinModule?.(name as string) as NodeModules[Name] | undefined;
}
