// The exports for linear programs that only `Model` loads. Each search is made once for a thread.
import { TreeStatus } from "../../constants";
import { Program } from "../constrained/program";
import { Reals } from "../constrained/vector";
import { LearningSearch } from "./learning-search";
import { Pump } from "./pump";

export function newLearning(program: Program): LearningSearch {
  return LearningSearch.create(program);
}

export function learningLower(search: LearningSearch): Reals {
  return search.restriction.domain.lower;
}

export function learningUpper(search: LearningSearch): Reals {
  return search.restriction.domain.upper;
}

export function learningGuide(search: LearningSearch): Reals {
  return search.guide;
}

export function learningPriority(search: LearningSearch): Reals {
  return search.priority;
}

export function learningPoint(search: LearningSearch): Reals {
  return search.found;
}

export function resetLearning(search: LearningSearch, seed: f64): void {
  search.reset(seed);
}

export function beginLearning(
  search: LearningSearch,
  cutoff: f64,
  savesPhases: bool,
  isOptimistic: bool,
): void {
  search.begin(cutoff, savesPhases, isOptimistic);
}

export function advanceLearning(search: LearningSearch, work: f64): TreeStatus {
  return search.advance(search.totalWork + work);
}

export function lowerLearningCutoff(search: LearningSearch, cutoff: f64): void {
  search.lowerCutoff(cutoff);
}

export function learningWork(search: LearningSearch): f64 {
  return search.totalWork;
}

export function newPump(program: Program): Pump {
  return Pump.create(program);
}

export function pumpLower(pump: Pump): Reals {
  return pump.restriction.domain.lower;
}

export function pumpUpper(pump: Pump): Reals {
  return pump.restriction.domain.upper;
}

export function pumpPoint(pump: Pump): Reals {
  return pump.point;
}

export function pumpDuals(pump: Pump): Reals {
  return pump.duals;
}

export function pumpReducedCosts(pump: Pump): Reals {
  return pump.reducedCosts;
}

export function resetPump(pump: Pump, seed: f64): void {
  pump.restart(seed);
  pump.restriction.domain.work = 0;
}

export function beginRelaxation(pump: Pump, primalWeight: f64): bool {
  return pump.begin(primalWeight);
}

export function advanceRelaxation(pump: Pump, work: f64, accuracy: f64): bool {
  return pump.advance(pump.totalWork + work, accuracy);
}

export function reportRelaxation(pump: Pump): void {
  pump.report();
}

export function primalWeightOf(pump: Pump): f64 {
  return pump.primalWeight;
}

export function beginPushing(pump: Pump, mostStrength: f64, noise: f64, stepsPerPush: i32): void {
  pump.beginPushing(mostStrength, noise, stepsPerPush);
}

export function advancePushing(pump: Pump, work: f64, target: f64, runWork: f64): void {
  pump.advancePushing(pump.totalWork + work, target, runWork);
}

export function fractionalityOf(pump: Pump): f64 {
  return pump.fractionality;
}

export function pumpWork(pump: Pump): f64 {
  return pump.totalWork;
}
