// The earlier names of replica-rows.ts, which src/solve still imports.
export {
  nominalSweepWork,
  replicaRowWords as programLength,
  writeReplicaRows as writeProgram,
} from "./replica-rows";
