import { inflateSync } from "fflate/browser";
import { messageOf, QuboError } from "../support/errors";
import { nodeModule } from "../support/node-module";

const compiled: Map<string, WebAssembly.Module> = new Map();
let given: WebAssembly.Module | undefined;

/** For a host that compiles WebAssembly only before it runs. The module has the exports of all the kernels. */
export function useKernelModule(module: WebAssembly.Module): void {
  given = module;
}

/** Compiles each kernel once. */
export function moduleOf(packed: string): WebAssembly.Module {
  if (given) return given;
  try {
    if (!compiled.has(packed)) compiled.set(packed, new WebAssembly.Module(bytesOf(packed)));
    return compiled.get(packed) as WebAssembly.Module;
  } catch (cause) {
    throw new QuboError(
      "UNSUPPORTED_ENVIRONMENT",
      `The search kernel did not load (${messageOf(cause)}); expected WebAssembly with SIMD and ` +
        "threads. A Content Security Policy needs script-src 'wasm-unsafe-eval', and a bundle for " +
        "workerd needs the export condition of that name (esbuild: --conditions=workerd).",
      { cause },
    );
  }
}

/** A kernel is embedded deflated and in base64. Base64 alone would be three times as long, and gzip could not undo that. */
function bytesOf(packed: string): Uint8Array<ArrayBuffer> {
  const text = atob(packed);
  const bytes = new Uint8Array(text.length);
  for (let k = 0; k < text.length; k++) bytes[k] = text.charCodeAt(k);
  // The host's own inflater, where there is one, saves the first call about 10 ms.
  const inflate = nodeModule("node:zlib")?.inflateRawSync ?? inflateSync;
  return inflate(bytes) as Uint8Array<ArrayBuffer>;
}
