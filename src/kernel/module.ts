import { messageOf, QuboError } from "../support/errors";
import { KERNEL_BASE64 } from "./binary.generated";

let compiled: WebAssembly.Module | undefined;

/** For a host that compiles WebAssembly only before it runs. */
export function useKernelModule(module: WebAssembly.Module): void {
  compiled = module;
}

/** Workers are handed the module, so only their caller imports this and carries the binary. */
export function kernelModule(): WebAssembly.Module {
  try {
    compiled ??= new WebAssembly.Module(bytesOf(KERNEL_BASE64));
    return compiled;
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

function bytesOf(base64: string): Uint8Array<ArrayBuffer> {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let k = 0; k < text.length; k++) bytes[k] = text.charCodeAt(k);
  return bytes;
}
