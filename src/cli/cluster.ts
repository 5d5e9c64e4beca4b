import type { Command } from "commander";
import { type Cluster, connectCluster } from "../cluster";
import { type Terminal, tell } from "./terminal";

export interface ClusterFlags {
  redis?: string;
}

export function addClusterFlags(command: Command): Command {
  return command
    .optionsGroup("Several machines:")
    .option("--redis <url>", "search on the workers that were started with this URL");
}

export async function clusterFor(
  terminal: Terminal,
  { redis: url }: ClusterFlags,
): Promise<Cluster | undefined> {
  if (url === undefined) return undefined;
  return connectCluster({ url, onNotice: (notice) => tell(terminal, notice) });
}
