// A sampler that follows the fields. Its first argument names what it does wrong on each call
// whose seed is 13. It gives its process id as the device time.
import { createInterface } from "node:readline";

const [fault, ...rest] = process.argv.slice(2);
const print = (reply) => console.log(JSON.stringify(reply));
const block = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 120_000);

const FAULTS = {
  dies() {
    console.error(`Traceback: bad token ${process.env.DEVICE_LOGIN} ${rest}`);
    process.exit(3);
  },
  "is-killed": () => process.kill(process.pid, "SIGKILL"),
  hangs() {
    process.on("SIGTERM", () => {});
    console.log("waiting for the device");
    block();
  },
  chatters(reply) {
    console.log("Connecting\n\n{'a': 1}\r\n" + '{"level":"info"}');
    process.stdout.write("...");
    print(reply);
  },
  repeats(reply) {
    print({ ...reply, info: { id: reply.info.id - 1 }, sample_data: { data: [[1, 1, 1]] } });
    print(reply);
    print(reply);
  },
  garbles: (reply) => console.log(JSON.stringify(reply).slice(0, -9)),
  floods: () => process.stdout.write("x".repeat(100_000)),
  refuses: () => print({ error: rest.join("|"), retryable: true }),
};

for await (const line of createInterface({ input: process.stdin })) {
  const { variable_labels, linear_biases, info } = JSON.parse(line);
  const reply = {
    type: "SampleSet",
    variable_labels,
    variable_type: "SPIN",
    sample_packed: false,
    sample_data: { data: [linear_biases.map((h) => (h > 0 ? -1 : 1))] },
    info: { id: info.id, device_time_ms: process.pid },
  };
  (info.seed === 13 ? FAULTS[fault] : print)(reply);
}
