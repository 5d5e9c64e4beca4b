import type { ProgramMethod } from "../method";
import type { BranchingTask } from "./task";
import { treeMethod } from "./tree-method";

/** Branch and bound on the whole program. */
export const branchAndBound: ProgramMethod<BranchingTask> = treeMethod("branch-and-bound", {
  neighbourhood: "whole",
  weight: 1,
  trees: [1, 1],
});

/** The same on the variables whose reduced costs are lowest. */
export const core: ProgramMethod<BranchingTask> = treeMethod("core", {
  neighbourhood: "core",
  weight: 3,
  trees: [2, 10],
});

/** The same after some of a member's variables have been set free. */
export const ruinAndRecreate: ProgramMethod<BranchingTask> = treeMethod("ruin-and-recreate", {
  neighbourhood: "release",
  weight: 1.5,
  trees: [4, 40],
});

/** The same on variables that share rows, with the others as a member has them. */
export const region: ProgramMethod<BranchingTask> = treeMethod("region", {
  neighbourhood: "region",
  weight: 1,
  trees: [4, 40],
});
