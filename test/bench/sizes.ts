import { Bench } from "./harness/bench";
import { benchmarkCommand, type CommonFlags, listOf, positive, whole } from "./harness/flags";
import { publishGrowth } from "./harness/growth";
import { randomInstance } from "./harness/instances";

const flags = benchmarkCommand("Measures time and memory as a full matrix grows.")
  .option("--sizes <list>", "the numbers of variables", listOf(whole), [2000, 20_000])
  .option("--seconds <seconds>", "the run whose memory is measured", positive, 4)
  .parse()
  .opts<CommonFlags & { sizes: number[]; seconds: number }>();

const problems = flags.sizes.map((size) => ({
  instance: randomInstance(size),
  terms: (size * (size + 1)) / 2,
}));
await publishGrowth(new Bench("sizes", flags), problems, flags.seconds);
