import { PACKED_GRAPH_KERNEL } from "./graph-binary.generated";
import { moduleOf } from "./load-module";

/** The searches of expression graphs. Only `Model` needs them, so the other kernel leaves them out. */
export function graphKernelModule(): WebAssembly.Module {
  return moduleOf(PACKED_GRAPH_KERNEL);
}
