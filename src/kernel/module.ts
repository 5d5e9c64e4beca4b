import { PACKED_KERNEL } from "./binary.generated";
import { moduleOf } from "./load-module";

/** Workers are handed the module, so only their caller imports this and carries the binary. */
export function kernelModule(): WebAssembly.Module {
  return moduleOf(PACKED_KERNEL);
}
