export type { Cluster } from "../executor/task-executor";
export { connectCluster } from "./connect-cluster";
export type { ClusterOptions, ClusterWorkerOptions } from "./options";
export { runWorker } from "./run-worker";
