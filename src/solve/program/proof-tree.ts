import { BranchAndBound } from "../../kernel/branch-and-bound";
import { TreeStatus } from "../../kernel/constants";
import { gapAt } from "../../problem/precision";
import { SLICE_WORK } from "../../search/constrained/prepared-program";
import type { Meter } from "../../search/continuous/sparse-matrix";
import { branchAndBound } from "../../search/methods/branch-and-bound/method";
import type { Steps } from "../../support/steps";
import type { Host } from "../population/helper";
import type { ProgramRecord } from "./program-record";

/** A node takes about 100 bytes, which are not freed before the run ends. */
const MOST_NODES = 5e6;

/** Grows one tree of branch and bound over the whole run, and raises the bound as its nodes close. */
export function* growProofTree(
  record: ProgramRecord,
  host: Host<Float64Array>,
  meter: Meter,
): Steps<void> {
  const { run, stage } = record;
  const { arena, prepared, points } = stage;
  const { program, precision, image } = prepared;
  if (!branchAndBound.appliesTo(prepared) || run.options.without?.includes(branchAndBound.name))
    return;
  const tree = new BranchAndBound(arena, image, points.size);
  tree.reset(run.seed);
  tree.lower.set(program.lower);
  tree.upper.set(program.upper);
  tree.begin(Infinity, 0);
  let [best, status]: [number, TreeStatus] = [Infinity, TreeStatus.paused];
  while (status !== TreeStatus.exhausted && tree.nodes < MOST_NODES) {
    if (record.hasFeasible) best = Math.min(best, run.best.best.energy);
    const cutoff = best - precision.leastGain;
    const gap = gapAt(program, precision, cutoff);
    tree.lowerCutoff(cutoff, gap);
    const before = tree.work;
    status = tree.advance(SLICE_WORK);
    meter.work += tree.work - before;
    if (!tree.isSound) return;
    const bound = Math.min(tree.openBound, cutoff - gap);
    if (bound < Infinity) record.raiseStageBound(bound);
    const found = status === TreeStatus.found ? points.candidateAt(tree.found) : undefined;
    if (found && !found.violation) {
      best = Math.min(best, found.energy);
      record.offer(stage.lift(found.solution), branchAndBound.name, host);
    }
    if (status !== TreeStatus.exhausted) yield;
  }
  if (status === TreeStatus.exhausted) record.closeStage(best);
}
