// The IC-D²S paper's Algorithm 2 from public parts. It takes the steps of `strategy: "paper"`.
//   npx tsx examples/paper-loop.ts
import { pathToFileURL } from "node:url";
import {
  ControlParameters,
  heuristicMachine,
  type IsingMachine,
  MutationAnnealer,
  type QuboMatrix,
  type Solution,
  TabuSearch,
} from "icd2s";
import { palubeckis } from "./support/palubeckis";
import { type SeededRandom, seededRandom } from "./support/seeded-random";

/** The paper's z. */
const SOLUTIONS = 4;

/** Minimises `q`, and yields the best solution so far after each epoch. */
export async function* paperLoop(
  q: QuboMatrix,
  machine: IsingMachine,
  random: Pick<SeededRandom, "bits" | "seed">,
  annealer: MutationAnnealer = new MutationAnnealer(),
): AsyncGenerator<Solution, never> {
  const search = new TabuSearch(q, { tenureSpread: 0 });
  const control = new ControlParameters(q); // η

  let solutions = Array.from({ length: SOLUTIONS }, () => random.bits(q.size));
  solutions.sort((a, b) => q.energy(a) - q.energy(b));
  for (const solution of solutions) await callImSolutionSet(q, machine, solution, random.seed());

  let best: Solution = { solution: solutions[0], energy: Infinity };
  for (let epoch = 0; ; epoch++) {
    const searched = solutions.map((start) => search.run(start, { seed: random.seed() }));
    solutions = searched.map(({ solution }) => solution);
    const disagreement = control.disagreement(solutions); // γ
    const scores = searched.map(({ flipCounts }) =>
      control.aggregate(disagreement, control.stability(flipCounts)),
    ); // A
    const chosen = scores.map((score) => control.select(score, machine.size).sort()); // S′
    for (const [p, solution] of solutions.entries()) {
      await callIm(q, machine, solution, chosen[p], random.seed());
      const energy = q.energy(solution);
      if (energy < best.energy) best = { solution, energy };
    }
    yield best;
    solutions = solutions.map((solution, p) =>
      annealer.mutate(solution, scores[p], { epoch, exclude: chosen[p], seed: random.seed() }),
    );
  }
}

/** Sends every variable to the machine once, a block at a time. */
async function callImSolutionSet(
  q: QuboMatrix,
  machine: IsingMachine,
  solution: Uint8Array,
  seed: number,
): Promise<void> {
  const variables = Uint32Array.from(solution.keys());
  for (let from = 0; from < q.size; from += machine.size) {
    await callIm(q, machine, solution, variables.subarray(from, from + machine.size), seed + from);
  }
}

/** Solves `variables` with the rest clamped, and takes the answer unless it is worse. */
async function callIm(
  q: QuboMatrix,
  machine: IsingMachine,
  solution: Uint8Array,
  variables: Uint32Array,
  seed: number,
): Promise<void> {
  const problem = q.subProblem(variables, solution).toIsing();
  const initial = Int8Array.from(variables, (i) => 2 * solution[i] - 1);
  const { signal } = new AbortController();
  const { samples } = await machine.solve(problem, { signal, seed: seed >>> 0, initial });
  const spins = [...samples, initial].reduce((a, b) =>
    problem.energy(b) < problem.energy(a) ? b : a,
  );
  for (const [k, i] of variables.entries()) solution[i] = Number(spins[k] > 0);
}

if (import.meta.url === pathToFileURL(process.argv[1] ?? "").href) {
  const q = palubeckis({ size: 2000, density: 50, seed: 1 }).negated();
  const epochs = paperLoop(q, heuristicMachine(), seededRandom(1));
  for (let epoch = 1; epoch <= 8; epoch++) {
    console.log(`epoch ${epoch}: energy ${(await epochs.next()).value.energy}`);
  }
}
