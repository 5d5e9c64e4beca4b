// Runs on four emulated chips, of which one breaks down, and stops paying after 300 calls.
import {
  emulatedChip,
  type IsingMachine,
  limitPrecision,
  machineFabric,
  solveQubo,
  withBudget,
  withDeadline,
} from "icd2s";
import { palubeckis } from "./support/palubeckis";

/** A chip that takes integers within ±14 and no fields, made fit for any problem. */
function chip(size: number, latencyMs: number): IsingMachine {
  const device = emulatedChip({ size, latencyMs, noise: 0.002 });
  return withDeadline(limitPrecision(device, { maxCoupling: 14, fields: false }), {
    timeoutMs: 200,
  });
}

const hung = chip(45, 60_000);
const fabric = machineFabric([chip(45, 2), chip(45, 2), chip(20, 1), hung], { restMs: 5000 });

const { energy, stats } = await solveQubo(palubeckis({ size: 600, density: 50, seed: 1 }), {
  machine: withBudget(fabric, { maxCalls: 300 }),
  machineFallback: true,
  onMachineEvent: ({ kind, message }) => console.log(`${kind}: ${message}`),
  strategy: "paper",
  seed: 1,
  maxEpochs: 20,
});

console.log(`Energy ${energy}`);
console.log(`The chips improved a solution in ${stats.machineImprovements} calls.`);
console.log(`Software stood in for ${stats.machineFallbacks} sub-problems.`);
