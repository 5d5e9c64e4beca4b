import { benchmarkCommand } from "./harness/flags";
import { timeToTarget } from "./harness/time-to-target";

const BIQ_MAC_QUBOS = ["be100.1", "be120.3.1", "be250.1", "gka1a", "gka1b", "gka1e"];
const BIQ_MAC_SPIN_GLASSES = [
  "ising2.5-100_5555",
  "ising2.5-150_5555",
  "ising3.0-300_7777",
  "t2g10_5555",
  "t3g5_5555",
];
const BIQ_MAC_GRAPHS = ["g05_60.1", "pm1s_80.1", "w01_100.1"];

const command = benchmarkCommand("Times the way to the optimum of small problems.", {
  instances: [...BIQ_MAC_QUBOS, ...BIQ_MAC_SPIN_GLASSES, ...BIQ_MAC_GRAPHS, "factoring"],
  seeds: 10,
});
await timeToTarget("optima", command, { seconds: 5, threads: 1 });
