// A user's code, which runs unchanged in a page and in Node.
import { httpMachine, QuboMatrix, solveQubo } from "icd2s";
import { readProblem } from "icd2s/formats";

function* randomEntries(size, perRow, scale) {
  let state = size;
  const draw = (bound) => {
    state = (16807 * state) % 2147483647;
    return state % bound;
  };
  for (let i = 0; i < size; i++) {
    for (let k = 0; k < (perRow ?? size - i); k++) {
      yield [i, perRow ? draw(size) : i + k, scale * (draw(201) - 100)];
    }
  }
}

/** Each of `size` items takes a place of its own. */
function* assignmentEntries(size) {
  for (const [a, b, weight] of randomEntries(size * size, undefined, 1)) {
    const clashes = a % size === b % size || Math.floor(a / size) === Math.floor(b / size);
    yield [a, b, a === b ? -5000 : clashes ? 5000 : Math.abs(weight)];
  }
}

const SHAPES = {
  dense: (size) => QuboMatrix.fromEntries(size, randomEntries(size, undefined, 1)),
  float: (size) => QuboMatrix.fromEntries(size, randomEntries(size, undefined, Math.PI)),
  sparse: (size) => QuboMatrix.fromEntries(size, randomEntries(size, 4, 1)),
  assignment: (size) => QuboMatrix.fromEntries(size * size, assignmentEntries(size)),
};

function summary(matrix, { solution, energy, epochs, stopReason, stats }) {
  const { moves, methods, threads, workerCrashes } = stats;
  return {
    repeatable: { solution: solution.join(""), energy, epochs, stopReason, moves, methods },
    isEnergyTrue: energy === matrix.energy(solution),
    threads,
    workerCrashes,
  };
}

async function solve([shape, size], options) {
  const matrix = SHAPES[shape](size);
  return solveQubo(matrix, options).then(
    (result) => summary(matrix, result),
    ({ code, message }) => ({ code, message }),
  );
}

/** Only an animation frame can end this run, so it ends only if the page goes on drawing. */
async function solveUntilFrame([shape, size], frames) {
  const matrix = SHAPES[shape](size);
  const controller = new AbortController();
  const countDown = (left) =>
    left === 0 ? controller.abort() : requestAnimationFrame(() => countDown(left - 1));
  const onProgress = ({ epoch }) => epoch === 1 && countDown(frames);
  const options = { threads: 2, maxEpochs: 1e9, signal: controller.signal, onProgress };
  return summary(matrix, await solveQubo(matrix, options));
}

async function solveFile(text, format) {
  const gzipped = new Blob([text]).stream().pipeThrough(new CompressionStream("gzip"));
  const { matrix, sense } = await readProblem(await new Response(gzipped).blob(), { format });
  return (await solveQubo(matrix, { sense })).energy;
}

async function solveWithMachine([shape, size], url) {
  const machine = httpMachine({ url, size: 20 });
  const { stats } = await solveQubo(SHAPES[shape](size), { machine, seed: 1, maxEpochs: 2 });
  return stats.machineCalls;
}

/** Times a fixed amount of work, after a first run that warms the compiler. */
async function timeWork([shape, size], options) {
  const matrix = SHAPES[shape](size);
  await solveQubo(matrix, { ...options, maxEpochs: 2 });
  const began = performance.now();
  const result = await solveQubo(matrix, options);
  return { ...summary(matrix, result), began, elapsedMs: result.elapsedMs };
}

export const scenarios = { solve, solveUntilFrame, solveFile, solveWithMachine, timeWork };
