// Adds a search method of your own, and a rule for choosing the machine's variables.
import {
  exactMachine,
  type SearchMethod,
  type SelectionContext,
  solveQubo,
  TabuSearch,
} from "icd2s";
import { palubeckis } from "./support/palubeckis";

const matrix = palubeckis({ size: 2000, density: 50, seed: 1 });
const tabuSearch = new TabuSearch(matrix, { tenure: 20 });

/** Tabu search from the values that most of the good solutions have. */
const majorityVote: SearchMethod = {
  name: "majority-vote",
  run({ problem, elite, seed }): Uint8Array {
    const start = Uint8Array.from({ length: problem.size }, (_, i) =>
      Number(2 * elite.filter(({ solution }) => solution[i] === 1).length > elite.length),
    );
    return tabuSearch.run(start, { seed }).solution;
  },
};

/** The variables on which most of the good solutions differ from the one in hand. */
function mostDisputed({ solution, elite, size }: SelectionContext): number[] {
  const dissent = Array.from(
    solution,
    (bit, i) => elite.filter((other) => other.solution[i] !== bit).length,
  );
  return [...dissent.keys()].sort((i, j) => dissent[j] - dissent[i]).slice(0, size);
}

const { energy, stats } = await solveQubo(matrix, {
  seed: 1,
  maxEpochs: 10,
  methods: [majorityVote],
  without: ["bifurcation", "recombination"],
  machine: exactMachine(),
  selectVariables: mostDisputed,
  onImprovement: ({ energy, source }) => console.log(`${energy} by ${source}`),
});

console.log(`Best energy: ${energy}`);
for (const [name, { tasks, improvements }] of Object.entries(stats.methods))
  console.log(`${name}: ${tasks} turns, ${improvements} new bests`);
