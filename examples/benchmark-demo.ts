// Generates p5000.1, one of the paper's instances, and solves it with live progress.
import { type Progress, solveQubo } from "icd2s";
import { PAPER_INSTANCES, palubeckis } from "./support/palubeckis";

const NAME = "p5000.1";
const TIME_LIMIT_MS = 5000;

const { bestKnown, ...recipe } = PAPER_INSTANCES[NAME];
console.log(`Generating ${NAME}: ${recipe.size} variables, ${recipe.density}% of pairs coupled.`);
const matrix = palubeckis(recipe);

let shown = Number.NEGATIVE_INFINITY;

function showImprovement({ epoch, energy, elapsedMs }: Progress): void {
  if (energy <= shown) return;
  shown = energy;
  console.log(`  ${seconds(elapsedMs)}  epoch ${String(epoch).padStart(4)}  ${energy}`);
}

function seconds(ms: number): string {
  return `${(ms / 1000).toFixed(2)} s`;
}

console.log(`Maximising for up to ${TIME_LIMIT_MS / 1000} s.`);
const { energy, elapsedMs, stopReason, seed, stats } = await solveQubo(matrix, {
  sense: "max",
  timeLimitMs: TIME_LIMIT_MS,
  targetEnergy: bestKnown,
  onProgress: showImprovement,
});

const gap = bestKnown - energy;
console.log(`Found       ${energy}`);
console.log(`Best known  ${bestKnown}`);
console.log(`Gap         ${gap} (${((100 * gap) / bestKnown).toFixed(4)}%)`);
console.log(
  `Stopped by "${stopReason}" after ${seconds(elapsedMs)}: ` +
    `${stats.moves} moves, ${stats.threads} thread(s), seed ${seed}.`,
);
