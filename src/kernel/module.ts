import { messageOf, QuboError } from "../support/errors";
import { KERNEL_TEXT } from "./binary.generated";

const FIRST_LETTER = 35;
const LETTERS = 88;
/** Added to each byte, so that the prefix of the vector instructions wraps round and needs no mark. */
const SHIFT = 4;

let compiled: WebAssembly.Module | undefined;

/** For a host that compiles WebAssembly only before it runs. */
export function useKernelModule(module: WebAssembly.Module): void {
  compiled = module;
}

/** Workers are handed the module, so only their caller imports this and carries the binary. */
export function kernelModule(): WebAssembly.Module {
  try {
    compiled ??= new WebAssembly.Module(bytesOf(KERNEL_TEXT));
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

/**
 * A byte is one of 88 letters, after a mark that adds 88 or 176 if it needs one. Base64 would cut
 * across the bytes, and so gzip to 10 kB more.
 */
function bytesOf(text: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(text.length);
  let length = 0;
  for (let k = 0; k < text.length; k++) {
    const letter = text.charCodeAt(k) - FIRST_LETTER;
    if (letter < LETTERS) bytes[length++] += letter - SHIFT;
    else bytes[length] = LETTERS * (letter - LETTERS + 1);
  }
  return bytes.subarray(0, length);
}
