import { messageOf, QuboError } from "../support/errors";

const compiled: Map<string, WebAssembly.Module> = new Map();
let given: WebAssembly.Module | undefined;

/** For a host that compiles WebAssembly only before it runs. The module has the exports of all the kernels. */
export function useKernelModule(module: WebAssembly.Module): void {
  given = module;
}

/** Compiles each kernel once. */
export function moduleOf(hex: string): WebAssembly.Module {
  if (given) return given;
  try {
    if (!compiled.has(hex)) compiled.set(hex, new WebAssembly.Module(bytesOf(hex)));
    return compiled.get(hex) as WebAssembly.Module;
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

/** Hexadecimal is longer than base64, but a sixth smaller once compressed, as it keeps the bytes apart. */
function bytesOf(hex: string): Uint8Array<ArrayBuffer> {
  const digitAt = (place: number): number => {
    const code = hex.charCodeAt(place);
    return (code & 15) + 9 * (code >> 6);
  };
  const bytes = new Uint8Array(hex.length / 2);
  for (let k = 0; k < bytes.length; k++) bytes[k] = 16 * digitAt(2 * k) + digitAt(2 * k + 1);
  return bytes;
}
