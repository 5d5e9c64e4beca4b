import type { Instance } from "../harness/instances";
import { matchesIn, type Peer } from "./peer";

/** `limit,heuristic,"file",value,seconds,[value:seconds;…]`, and then the solution. */
const REPORT = /",([^,]+),([^,]+),\[(.*)\]\s+Solution:\s+([-01 ]+)/g;

const isGraph = ({ source }: Instance): boolean =>
  source.kind === "file" && source.format === "maxcut";

/** One of MQLib's heuristics. It gets a graph as a graph, and anything else as a QUBO. */
export function mqlib(heuristic: string): Peer {
  return {
    name: heuristic,
    executable: "mqlib",
    formatFor: (instance) => (isGraph(instance) ? "maxcut" : "mqlib"),
    argumentsFor: (file, { instance, seconds, seed }) => [
      ...[isGraph(instance) ? "-fM" : "-fQ", file],
      ...["-h", heuristic, "-r", seconds, "-s", seed, "--printSolution", "--no-validation"],
    ],
    parse(output, { instance }) {
      const [[, value, seconds, history, solution]] = matchesIn(output, REPORT);
      const sign = instance.sense === "max" ? 1 : -1;
      return {
        energy: sign * Number(value),
        elapsedMs: 1000 * Number(seconds),
        // The sides of a cut are −1 and 1.
        solution: solution.replaceAll("-1", "0").replaceAll(" ", ""),
        history: history
          .split(";")
          .map((step) => step.split(":").map(Number))
          // The first step is a placeholder, not a result.
          .slice(1)
          .map(([value, seconds]) => ({ energy: sign * value, elapsedMs: 1000 * seconds })),
      };
    },
  };
}
