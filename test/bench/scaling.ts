import { Bench } from "./harness/bench";
import { benchmarkCommand, type CommonFlags, listOf, positive, whole } from "./harness/flags";
import { publishGrowth } from "./harness/growth";
import { torusInstance } from "./harness/instances";

const flags = benchmarkCommand("Measures time and memory as a sparse problem grows.")
  .option("--sides <list>", "the sides of the tori", listOf(whole), [317, 548, 1000])
  .option("--seconds <seconds>", "the run whose memory is measured", positive, 5)
  .parse()
  .opts<CommonFlags & { sides: number[]; seconds: number }>();

const problems = flags.sides.map((side) => ({
  instance: torusInstance(side),
  terms: 2 * side ** 2,
}));
await publishGrowth(new Bench("scaling", flags), problems, flags.seconds);
