// The exports for the relaxations of a spin graph. Each is made once for a thread.
import { Indices, Reals, Vector } from "../constrained/vector";
import { Cycles } from "./cycles";
import { ContractedGraph, Relaxation } from "./relaxation";
import { Semidefinite } from "./semidefinite";
import { SphereDecoder } from "./sphere-decoder";

export { factorRows, subtractCuts, writeWeights } from "./certificate";
export { addLongerCuts, addTriangles, fillGram } from "./hypermetric";
export { addCycles, addCyclesThroughHub } from "./shortest-cycles";

export function restartRelaxation(own: Relaxation, seed: f64): void {
  own.restart(seed);
}

/** Where to write a saved state of this length, before a load. */
export function roomForState(own: Relaxation, length: i32): Reals {
  own.expect(length);
  return own.saved.items;
}

export function savedStateOf(own: Relaxation): Reals {
  return own.saved.items;
}

export function tiesOf(own: Relaxation): Indices {
  return own.ties.items;
}

export function roundedOf(own: Relaxation): Vector<u8> {
  return own.rounded;
}

export function cutCountOf(own: Relaxation): i32 {
  return own.cuts.count;
}

export function dropIdleCuts(own: Relaxation, rounds: i32): void {
  own.cuts.dropIdle(rounds);
  own.work += 10 * own.cuts.literals.length + 20 * own.graph.wholeSize;
}

export function newSemidefinite(graph: ContractedGraph): Semidefinite {
  return Semidefinite.create(graph);
}

export function loadSemidefinite(own: Semidefinite): void {
  own.load();
}

/** Returns the state's length. */
export function saveSemidefinite(own: Semidefinite): i32 {
  own.save();
  return own.saved.length;
}

export function resetCosts(own: Semidefinite, from: i32, to: i32): void {
  own.resetCosts(from, to);
}

export function applySettled(own: Semidefinite): void {
  own.applySettled();
}

export function beginSemidefiniteRound(own: Semidefinite): void {
  own.chooseSteps();
  own.shake();
}

export function excludeIfClear(own: Semidefinite, share: f64): void {
  own.excludeIfClear(share);
}

export function moveMultipliers(own: Semidefinite): void {
  own.moveMultipliers();
}

export function sweepVectors(own: Semidefinite, from: i32, to: i32, overshoot: f32): void {
  own.sweep(from, to, overshoot);
}

export function estimateOf(own: Semidefinite): f64 {
  return own.estimate();
}

export function totalPullOf(own: Semidefinite): f64 {
  return own.totalPull();
}

export function keepVectors(own: Semidefinite): void {
  own.keepVectors();
}

export function restoreVectors(own: Semidefinite): void {
  own.restoreVectors();
}

export function choosePair(own: Semidefinite, from: i32, to: i32): void {
  own.choosePair(from, to);
}

export function roundVectors(own: Semidefinite): void {
  own.round();
}

export function newSphereDecoder(graph: ContractedGraph): SphereDecoder {
  return SphereDecoder.create(graph);
}

export function loadSphereDecoder(own: SphereDecoder): void {
  own.load();
}

export function stepBarrier(own: SphereDecoder, target: f64, share: f64): bool {
  return own.step(target, share);
}

export function barrierBoundOf(own: SphereDecoder): f64 {
  return own.bound();
}

export function chooseBarrierPair(own: SphereDecoder): void {
  own.choosePair();
}

export function beginDecoding(own: SphereDecoder, cutoff: f64): bool {
  return own.begin(cutoff);
}

export function advanceDecoding(own: SphereDecoder, work: f64): bool {
  return own.advance(work);
}

export function roundDecoder(own: SphereDecoder): void {
  own.round();
}

export function newCycles(graph: ContractedGraph, entries: i32): Cycles {
  return Cycles.create(graph, entries);
}

export function loadCycles(own: Cycles): void {
  own.load();
}

/** Returns the state's length. */
export function saveCycles(own: Cycles): i32 {
  own.save();
  return own.saved.length;
}

/** Returns the work of one step. */
export function beginCyclesRound(own: Cycles): f64 {
  own.beginRound();
  return own.stepWork;
}

export function advanceCycles(own: Cycles, from: i32, to: i32): void {
  own.advance(from, to);
}

export function cycleBoundOf(own: Cycles): f64 {
  return own.bound();
}

export function cycleCostOf(own: Cycles): f64 {
  return own.cost();
}

/** Returns the length of `tiesOf`. */
export function chooseTies(own: Cycles, room: f64): i32 {
  own.chooseTies(room);
  return own.ties.length;
}

export function roundEdges(own: Cycles): void {
  own.round();
}
