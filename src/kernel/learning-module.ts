import { LEARNING_KERNEL_HEX } from "./learning-binary.generated";
import { moduleOf } from "./load-module";

/** Clause learning and the pump, which extend the kernel for a model's rows. Only `Model` loads them. */
export function learningKernelModule(): WebAssembly.Module {
  return moduleOf(LEARNING_KERNEL_HEX);
}
