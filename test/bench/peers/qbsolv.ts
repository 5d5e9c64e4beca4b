import { matchesIn, type Peer } from "./peer";

const IMPROVEMENT = /^([01]+)\n *(\S+) Energy of solution\n.*\n *(\S+) seconds/gm;
const END_OF_PASS = /^(\S+) seconds +V (?:Starting|Best) outer loop/gm;
/** Left to itself, qbsolv gives up after 50 passes without a gain, with time to spare. */
const ENDLESS_REPEATS = 1_000_000;

export const qbsolv: Peer = {
  name: "qbsolv",
  executable: "qbsolv",
  formatFor: () => "qbsolv",
  argumentsFor: (file, { instance, seconds, seed }) => [
    ...["-i", file, "-t", seconds, "-r", seed, "-n", ENDLESS_REPEATS, "-v", 2],
    ...(instance.sense === "max" ? ["-m"] : []),
  ],
  parse(output) {
    const improvements = matchesIn(output, IMPROVEMENT);
    const history = improvements.map(([, , energy, seconds]) => ({
      energy: Number(energy),
      elapsedMs: 1000 * Number(seconds),
    }));
    const last = history.length - 1;
    const elapsedMs = 1000 * Number(matchesIn(output, END_OF_PASS).at(-1)?.[1]);
    return { energy: history[last].energy, solution: improvements[last][1], elapsedMs, history };
  },
};
