// The time and memory that very large models take, each in a process of its own:
//   npm run bench -- model-build
import { execFileSync } from "node:child_process";
import { Model, sum } from "../../src";
import { uniformStream } from "../support/problems";
import { benchmarkCommand, positive } from "./harness/flags";
import { publish, table } from "./harness/report";

const next = uniformStream(1);
const below = (bound: number): number => Math.floor(bound * next());
const binaries = (model: Model, length: number) =>
  Array.from({ length }, (_, i) => model.binary(`x${i}`));

function products(model: Model, terms: number): void {
  const x = binaries(model, terms / 20);
  const term = () => x[below(x.length)].times(x[below(x.length)]).times(below(19) - 9);
  model.minimize(sum(Array.from({ length: terms }, term)));
  for (let i = 0; i < x.length; i += 5)
    model.constrain(`c${i}`, sum(x.slice(i, i + 5)), { equals: 2 });
}

function wideRows(model: Model, terms: number): void {
  const x = binaries(model, terms / 20);
  const term = () => x[below(x.length)].times(1 + below(9));
  model.minimize(sum(x.map((bit) => bit.times(1 + below(99)))));
  for (let row = 0; row < terms / 100; row++)
    model.constrain(`c${row}`, sum(Array.from({ length: 100 }, term)), { atLeast: 30 });
}

const SHAPES: Record<string, (model: Model) => void> = {
  "500,000 products": (model) => products(model, 5e5),
  "2,000,000 products": (model) => products(model, 2e6),
  "500,000 terms in rows": (model) => wideRows(model, 5e5),
  "2,000,000 terms in rows": (model) => wideRows(model, 2e6),
  "One row on 100,000 variables"(model) {
    const x = binaries(model, 1e5);
    const total = () => sum(x.map((bit) => bit.times(1 + below(1000))));
    model.maximize(total()).constrain("room", total(), { atMost: 1e7 });
  },
  "1,000,000 rows of 3"(model) {
    const x = binaries(model, 3e5);
    model.minimize(sum(x));
    for (let row = 0; row < 1e6; row++) {
      model.constrain(`c${row}`, sum([0, 1, 2].map(() => x[below(x.length)])), { atLeast: 1 });
    }
  },
};

async function measure(shape: string, seconds: number): Promise<string[]> {
  const inSeconds = (ms: number): string => `${(ms / 1000).toFixed(2)} s`;
  const began = performance.now();
  const model = new Model();
  SHAPES[shape](model);
  const writingMs = performance.now() - began;
  // The cluster is opened as soon as the model is ready for its first task.
  const stop = new AbortController();
  let readyMs = performance.now();
  const open = () => {
    readyMs = performance.now() - readyMs;
    stop.abort();
    return { submit: () => new Promise(() => {}), close: async () => {} };
  };
  const { feasible, objective, stopReason, elapsedMs } = await model.solve({
    seed: 1,
    threads: 1,
    timeLimitMs: 1000 * seconds,
  });
  const peak = `${Math.round(process.resourceUsage().maxRSS / 1024)} MB`;
  readyMs = performance.now();
  await model.solve({ signal: stop.signal, cluster: { address: "", open } as never });
  const short = await model.solve({ timeLimitMs: 300 });
  const answer = `${feasible ? objective : "none"}${stopReason === "optimal" ? ", proven" : ""}`;
  return [
    shape,
    inSeconds(writingMs),
    inSeconds(readyMs),
    answer,
    inSeconds(elapsedMs),
    inSeconds(short.elapsedMs),
    peak,
  ];
}

const { docs, seconds, shape } = benchmarkCommand("Times very large models.")
  .option("--seconds <limit>", "the time limit", positive, 5)
  .option("--shape <name>", "measure just this one, and print it as JSON")
  .parse()
  .opts();
if (shape) console.log(JSON.stringify(await measure(shape, seconds)));
else {
  const rows = Object.keys(SHAPES).map((name) =>
    JSON.parse(
      String(
        execFileSync(process.execPath, [
          ...process.execArgv,
          process.argv[1],
          "--seconds",
          `${seconds}`,
          "--shape",
          name,
        ]),
      ),
    ),
  );
  const header = [
    "Model",
    "Writing it",
    "Compiling and presolving",
    "Answer",
    `Run of ${seconds} s`,
    "Run of 0.3 s",
    "Peak memory",
  ];
  publish(docs, "model-build", [table(header, rows)]);
}
