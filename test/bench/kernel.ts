// Tabu moves a second on p5000.1 and on wider forms of it, beside a plain typed-array loop:
//   npm run bench -- kernel
// Times are processor times, the best of several alternating rounds.
import { execFileSync } from "node:child_process";
import { PAPER_INSTANCES, palubeckisEntries } from "../../examples/support/palubeckis";
import { QuboMatrix, TabuSearch } from "../../src";
import { Lanes } from "../../src/kernel/lanes";
import { paperTenure } from "../../src/search/tabu-task";
import { layOut } from "../support/lanes";
import { plainTabuSearch } from "../support/plain-tabu";
import { uniformStream } from "../support/problems";

const RECIPE = PAPER_INSTANCES["p5000.1"];
const ROUNDS = 5;
const KERNEL_MOVES = 100_000;
const PLAIN_MOVES = 20_000;

const INTEGERS = {
  widen: (value, u) => Math.round(500 * (value + u)),
  Weights: Int32Array,
  Gains: Int32Array,
};
const FLOATS = { widen: (value, u) => (value + u) / 7, Weights: Float64Array, Gains: Float64Array };
// One weight far above the rest, as a penalty would be, rules out rounding to narrower lanes.
const FORMS = {
  "p5000.1": { widen: (value) => value, Weights: Int16Array, Gains: Int32Array },
  "wide integers": INTEGERS,
  "wide integers, one outlier": { ...INTEGERS, outlier: 1e7 },
  floats: FLOATS,
  "floats, one outlier": { ...FLOATS, outlier: 1e4 },
};
const ROW_TYPES = {
  [Lanes.bytes]: "int8",
  [Lanes.shorts]: "int16",
  [Lanes.integers]: "int32",
  [Lanes.doubles]: "float64",
};

function* entriesOf({ widen, outlier = 0 }) {
  const next = uniformStream(1);
  for (const [i, j, value] of palubeckisEntries(RECIPE)) yield [i, j, widen(-value, next() - 0.5)];
  yield [0, 1, outlier];
}

function movesPerSecond(matrix, search, moves) {
  const before = process.cpuUsage();
  const { solution, energy } = search(moves);
  const { user, system } = process.cpuUsage(before);
  if (!(energy < 0 && Math.abs(matrix.energy(solution) / energy - 1) < 1e-9)) {
    throw new Error(`A search reported ${energy} for a state of ${matrix.energy(solution)}.`);
  }
  return (1e6 * moves) / (user + system);
}

function measure(name) {
  const matrix = QuboMatrix.fromEntries(RECIPE.size, entriesOf(FORMS[name]));
  const tenure = paperTenure(matrix.size);
  const search = new TabuSearch(matrix, { tenure, tenureSpread: 0 });
  const kernelSearch = (moves) => search.run(new Uint8Array(matrix.size), { moves, seed: 1 });
  const plainSearch = plainTabuSearch(matrix, { ...FORMS[name], tenure });
  let [kernel, plain] = [0, 0];
  for (let round = 0; round < ROUNDS; round++) {
    kernel = Math.max(kernel, movesPerSecond(matrix, kernelSearch, KERNEL_MOVES));
    plain = Math.max(plain, movesPerSecond(matrix, plainSearch, PLAIN_MOVES));
  }
  const { lanes, rounded } = layOut(matrix).image;
  const rows = `${ROW_TYPES[lanes]}${rounded ? ", rounded" : ""}`;
  const speeds = [kernel, plain].map((speed) => Math.round(speed).toLocaleString("en"));
  printRow(name, rows, ...speeds, `${(kernel / plain).toFixed(1)}×`);
}

function printRow(name, rows, ...figures) {
  console.log(
    name.padEnd(28) + rows.padEnd(16) + figures.map((text) => text.padStart(16)).join(""),
  );
}

const [, script, form] = process.argv;
if (form) {
  measure(form);
} else {
  printRow("Coefficients", "Kernel's rows", "Kernel moves/s", "Plain moves/s", "Ratio");
  // A process for each, as the plain loop would slow down once it had seen several array types.
  for (const name of Object.keys(FORMS)) {
    execFileSync(process.execPath, [...process.execArgv, script, name], { stdio: "inherit" });
  }
}
