// The loop of D-Wave's qbsolv, one of the IC-D²S paper's two baselines, from public parts:
// tabu search, then the variables that are cheapest to flip go to an Ising machine in blocks.
//   npx tsx examples/qbsolv-loop.ts
import { pathToFileURL } from "node:url";
import { heuristicMachine, type QuboMatrix, type Solution, TabuSearch } from "icd2s";
import { palubeckis } from "./support/palubeckis";
import { seededRandom } from "./support/seeded-random";

const MOVES_PER_VARIABLE = 20;
// These are qbsolv's own constants; its tenure is 29 to 35 from 1,000 variables up.
const TENURE = 29;
const SHARE_SENT_TO_MACHINE = 0.214;
const IDLE_EPOCHS_BEFORE_RESTART = 12;
const TOO_FEW_CHANGES = 2;

const machine = heuristicMachine();
const { signal } = new AbortController();

/** Minimises `q`, and yields the best solution so far after each epoch. */
export async function* qbsolvLoop(q: QuboMatrix, seed: number): AsyncGenerator<Solution, never> {
  const random = seededRandom(seed);
  const search = new TabuSearch(q, { tenure: TENURE });
  let bits = random.bits(q.size);
  let best: Solution = { solution: bits, energy: q.energy(bits) };
  for (let idleEpochs = 1; ; idleEpochs++) {
    const found = search.run(bits, { moves: MOVES_PER_VARIABLE * q.size, seed: random.seed() });
    bits = found.solution.slice();
    const chosen = cheapestFirst(q, bits).slice(0, Math.ceil(SHARE_SENT_TO_MACHINE * q.size));
    for (const block of blocksOf(chosen)) await refine(q, bits, block, random.seed());

    const changes = chosen.filter((i) => bits[i] !== found.solution[i]).length;
    const energy = changes === 0 ? found.energy : q.energy(bits);
    if (energy < best.energy) {
      best = { solution: bits.slice(), energy };
      idleEpochs = 0;
    }
    yield best;

    if (idleEpochs > 0 && idleEpochs % IDLE_EPOCHS_BEFORE_RESTART === 0) bits = random.bits(q.size);
    else if (changes <= TOO_FEW_CHANGES) for (const i of chosen) bits[i] = random.below(2);
  }
}

function* blocksOf(variables: number[]): Generator<number[]> {
  for (let from = 0; from < variables.length; from += machine.size) {
    yield variables.slice(from, from + machine.size);
  }
}

/** All variables, in the order of what flipping each alone adds to the energy. */
function cheapestFirst(q: QuboMatrix, bits: Uint8Array): number[] {
  const variables = [...bits.keys()];
  const costs = new Float64Array(q.size);
  for (const block of blocksOf(variables)) {
    for (const [a, b, weight] of q.subProblem(block, bits).entries()) {
      const [i, j] = [block[a], block[b]];
      costs[i] += (1 - 2 * bits[i]) * weight * (i === j ? 1 : bits[j]);
      if (i !== j) costs[j] += (1 - 2 * bits[j]) * weight * bits[i];
    }
  }
  return variables.sort((i, j) => costs[i] - costs[j]);
}

/** Lets the machine set the bits of `block`. It starts from them, so it makes nothing worse. */
async function refine(q: QuboMatrix, bits: Uint8Array, block: number[], seed: number) {
  const problem = q.subProblem(block, bits).toIsing();
  const initial = Int8Array.from(block, (i) => 2 * bits[i] - 1);
  const { samples } = await machine.solve(problem, { signal, seed, initial });
  for (const [place, i] of block.entries()) bits[i] = (samples[0][place] + 1) / 2;
}

if (import.meta.url === pathToFileURL(process.argv[1] ?? "").href) {
  const epochs = qbsolvLoop(palubeckis({ size: 2000, density: 50, seed: 1 }).negated(), 1);
  for (let epoch = 1; epoch <= 8; epoch++) {
    console.log(`epoch ${epoch}: energy ${(await epochs.next()).value.energy}`);
  }
}
