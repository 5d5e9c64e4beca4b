// Run by threads.test.ts. Once a worker has answered, the run is aborted, or abandoned to a
// machine that never answers. Prints what became of it when the process exits.
import { solveQubo } from "../../src";
import { randomRows } from "../support/problems";
import { hang, recordingMachine } from "../support/stand-ins";

let messages = 0;
process.on("worker", (worker) => worker.on("message", () => messages++));
const hasAnswered = () => messages > 1;

const controller = new AbortController();
const ENDINGS = {
  aborted: {
    timeLimitMs: 3_600_000,
    signal: controller.signal,
    onProgress: () => hasAnswered() && controller.abort(),
  },
  abandoned: {
    maxEpochs: 1e9,
    machine: recordingMachine(50, (_, { initial }) =>
      hasAnswered() ? hang() : { samples: [initial] },
    ),
  },
};

let fate = "unsettled";
solveQubo(randomRows(900, 1), { strategy: "paper", threads: 2, ...ENDINGS[process.argv[2]] }).then(
  ({ stopReason }) => {
    fate = stopReason;
  },
);
process.on("exit", () => console.log(fate));
