// What every app does. It takes the library as the app has loaded it.

function denseMatrix({ QuboMatrix }) {
  const size = 600;
  const entries = [];
  for (let i = 0; i < size; i++)
    for (let j = i; j < size; j++) entries.push([i, j, ((i * j * 7 + i * i + j) % 201) - 100]);
  return QuboMatrix.fromEntries(size, entries);
}

function knapsack({ Model, sum }) {
  const model = new Model();
  const items = Array.from({ length: 60 }, (_, i) => model.binary(`x${i}`));
  const total = (step) => sum(items.map((item, i) => item.times(1 + ((i * i * step + i) % 53))));
  model.maximize(total(5));
  for (const step of [7, 11, 13]) model.constrain(`room${step}`, total(step), { atMost: 400 });
  return model;
}

export async function play(icd2s) {
  const matrix = denseMatrix(icd2s);
  const budget = { seed: 1, maxEpochs: 6, threads: 2 };
  let checkpoint;
  const onCheckpoint = (saved) => {
    checkpoint = saved;
  };
  const ofMatrix = await icd2s.solveQubo(matrix, { ...budget, onCheckpoint });
  const ofModel = await knapsack(icd2s).solve(budget);
  const timed = await icd2s.solveQubo(matrix, { threads: 2, timeLimitMs: 1000 });
  const { threads, workerCrashes, whyFewerThreads } = timed.stats;
  return {
    repeatable: [
      ofMatrix.solution.join(""),
      ofMatrix.stats.moves,
      checkpoint.energy,
      ofModel.values,
    ],
    timed: {
      stopReason: timed.stopReason,
      elapsedMs: timed.elapsedMs,
      isEnergyTrue: timed.energy === matrix.energy(timed.solution),
      hasSearched: timed.epochs > 0,
    },
    threading: { threads, workerCrashes, whyFewerThreads },
  };
}

/** Tells the test what became of `play`. */
export async function report(icd2s) {
  return `REPORT ${JSON.stringify(await play(icd2s).catch((error) => ({ error: error.stack })))}`;
}
