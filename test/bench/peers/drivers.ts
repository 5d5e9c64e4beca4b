import { matchesIn, type Peer } from "./peer";

const IMPROVEMENT = /^(\S+) (\S+) ([01]+)$/gm;
const END = /^(\S+) done$/gm;

/**
 * The simulated annealer of dwave-samplers, with its defaults: the beta range, a geometric schedule,
 * and Metropolis updates in order.
 */
export const annealer: Peer = driven("dwave-samplers annealing", "annealer");

/** The same, cooling evenly from 0.75 to 0.1 times the root of a spin's mean sum of squares. */
export const tunedAnnealer: Peer = driven("dwave-samplers, tuned", "tunedAnnealer");

/** The Python package on one thread, with a pressure that reaches 1 as the run ends. */
export const bifurcation: Peer = driven("simulated-bifurcation", "bifurcation");

/**
 * A library with no command line needs a driver:
 *
 *     driver FILE min|max SECONDS SEED
 *
 * FILE is in qbsolv's format, and the clock starts once it is read. The driver times a step with
 * short runs, and spends the rest of the budget on one long run. After each run that beats the
 * earlier ones, it prints `SECONDS ENERGY BITS`, as in `0.31 -8 011`, with the energy in the file's
 * own terms. Its last line is `SECONDS done`.
 */
function driven(name: string, executable: Peer["executable"]): Peer {
  return {
    name,
    executable,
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
}
