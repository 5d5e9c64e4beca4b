import { messageOf, QuboError } from "../support/errors";
import { KERNEL_BASE64 } from "./binary.generated";

let compiled: WebAssembly.Module | undefined;

/** Workers are handed the module, so only their caller imports this and carries the binary. */
export function kernelModule(): WebAssembly.Module {
  try {
    compiled ??= new WebAssembly.Module(
      Uint8Array.from(atob(KERNEL_BASE64), (c) => c.charCodeAt(0)),
    );
    return compiled;
  } catch (cause) {
    throw new QuboError(
      "UNSUPPORTED_ENVIRONMENT",
      `The search kernel did not load (${messageOf(cause)}); expected WebAssembly with SIMD and ` +
        "threads, and in a page with a Content Security Policy, script-src 'wasm-unsafe-eval'.",
      { cause },
    );
  }
}
