import { matchesIn, type Peer } from "./peer";

const IMPROVEMENT = /^(\S+) (\S+) ([01]+)$/gm;
const END = /^(\S+) done$/gm;

/**
 * The simulated annealer of dwave-samplers. Its C++ core has no command line, so it needs a driver:
 *
 *     annealer FILE min|max SECONDS SEED
 *
 * FILE is in qbsolv's format, and the clock starts once it is read. After each anneal that beats
 * the earlier ones, the driver prints `SECONDS ENERGY BITS`, as in `0.31 -8 011`, with the energy
 * in the file's own terms. Its last line is `SECONDS done`.
 *
 * It should keep the library's defaults (the beta range, a geometric schedule, Metropolis updates
 * in order), time a sweep in the first 3% of the budget, and spend the rest on one long anneal.
 */
export const annealer: Peer = {
  name: "dwave-samplers annealing",
  executable: "annealer",
  formatFor: () => "qbsolv",
  argumentsFor: (file, { instance, seconds, seed }) => [file, instance.sense, seconds, seed],
  parse(output) {
    const improvements = matchesIn(output, IMPROVEMENT);
    const history = improvements.map(([, seconds, energy]) => ({
      energy: Number(energy),
      elapsedMs: 1000 * Number(seconds),
    }));
    const last = history.length - 1;
    const elapsedMs = 1000 * Number(matchesIn(output, END)[0][1]);
    return { energy: history[last].energy, solution: improvements[last][3], elapsedMs, history };
  },
};
