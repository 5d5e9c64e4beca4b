import { PACKED_LEARNING_KERNEL } from "./learning-binary.generated";
import { moduleOf } from "./load-module";

/** Clause learning and the pump, which extend the kernel for a model's rows. Only `Model` loads them. */
export function learningKernelModule(): WebAssembly.Module {
  return moduleOf(PACKED_LEARNING_KERNEL);
}
