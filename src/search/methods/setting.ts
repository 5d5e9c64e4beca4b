// What the methods know of a problem and a run when they decide how to take their turns.
import { isLinear } from "../../problem/program";
import { isConflictGraph } from "../constrained/conflict-graph";
import type { PreparedProgram } from "../constrained/prepared-program";
import { type Spectrum, spectrumOf } from "../dense/spectrum";
import { type RowSample, sampleRows } from "../row-sample";
import type { Structure } from "../structure";
import type { TabuOptions } from "../tabu-search";
import { type Effort, effortFor, type Limits } from "./effort";

/** A round of work on a program is this much, and this much more for each entry and variable. */
const [ROUND_WORK, WORK_PER_ENTRY] = [2e5, 10];
/** A program has many methods, so each takes turns that are shorter than a matrix's by this factor. */
const TURN_DIVISOR = 5;

/** The options of a run that methods heed. */
export interface Tuning extends Limits, TabuOptions {
  readonly movesPerSearch?: number;
}

export interface MatrixSetting extends Structure {
  readonly tuning: Tuning;
  readonly effort: Effort;
  readonly sample: RowSample;
  /** Present if the matrix suits simulated bifurcation. */
  readonly spectrum?: Spectrum;
}

export interface ProgramSetting extends PreparedProgram {
  readonly shape: "conflict graph" | "linear" | "nonlinear";
  /** The usual work of a planner's `index`-th task. */
  work(index: number): number;
}

export function matrixSetting(structure: Structure, tuning: Tuning): MatrixSetting {
  const sample = sampleRows(structure.terms);
  const spectrum = spectrumOf(structure.terms, sample);
  return { ...structure, tuning, effort: effortFor(tuning), sample, spectrum };
}

export function programSetting(prepared: PreparedProgram, tuning: Tuning): ProgramSetting {
  const { program } = prepared;
  const effort = effortFor(tuning);
  const entries = program.rows.column.length + program.lower.length;
  const roundWork = ROUND_WORK + WORK_PER_ENTRY * entries;
  const linearShape = isConflictGraph(program) ? "conflict graph" : "linear";
  return {
    ...prepared,
    shape: isLinear(program) ? linearShape : "nonlinear",
    work: (index) => (roundWork * effort(index, roundWork)) / TURN_DIVISOR,
  };
}
