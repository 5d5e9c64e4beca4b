import { NONE } from "../../constants";
import { LocalSearch } from "./local-search";
import { clamp, excess } from "./numbers";
import { Program } from "./program";
import { Flags, IndexSet, Indices, Reals, record, vector } from "./vector";

/** The most entries of one row that are looked at for a move. */
const ROW_SAMPLE: i32 = 300;
/** At most this many violated rows are sampled for a move. */
const ROWS_SAMPLED: i32 = 6;
/** With more violated rows than this, only a sample has its weights raised. */
const ROWS_RAISED: i32 = 200;

/**
 * Local search on linear rows whose weights rise while they stay violated. Once it has a feasible
 * point, it keeps the objective below that point's, and repairs the rows that this violates.
 */
@unmanaged
export class Weighting extends LocalSearch {
  /**
   * For a variable with two values: the step to the other, and the weighted violation it removes.
   */
  flipStep: Reals;
  score: Reals;
  /** What a row's weight rises by. */
  increment: Reals;
  movedAt: Indices;
  /**
   * Configuration checking: whether one of a variable's rows has changed since it last moved to
   * lower the objective.
   */
  neighbourhoodChanged: Flags;
  /** The variables that can move to lower the objective. */
  improving: IndexSet;
  clock: i32;
  tenure: i32;
  improvingSample: i32;
  /** Stands in for a cost of 0 in ratios. */
  leastCost: f64;

  // The best move of those looked at.
  choice: i32;
  choiceStep: f64;
  choiceScore: f64;

  static create(program: Program): Weighting {
    const search = record<Weighting>();
    search.reserve(program);
    search.flipStep = vector<f64>(program.size);
    search.score = vector<f64>(program.size);
    search.increment = vector<f64>(program.rowCount);
    search.movedAt = vector<i32>(program.size);
    search.neighbourhoodChanged = vector<bool>(program.size);
    search.improving = IndexSet.create(program.size);
    return search;
  }

  begin(leastGain: f64, tenure: i32, improvingSample: i32): void {
    const program = this.program;
    this.measure(leastGain);
    this.tenure = tenure;
    this.improvingSample = improvingSample;
    this.clock = 0;
    this.movedAt.fill(-1000, program.size);
    this.neighbourhoodChanged.fill(true, program.size);
    this.improving.clear();
    for (let row = 0; row < program.rowCount; row++) {
      this.increment[row] = 1 / program.meanMagnitude(row);
      this.weight[row] = this.increment[row];
    }
    this.leastCost = Infinity;
    for (let j = 0; j < program.size; j++) {
      const hasTwo = program.hasTwoValues(j);
      this.flipStep[j] = hasTwo ? program.lower[j] + program.upper[j] - 2 * this.value[j] : 0;
      this.score[j] = this.scoreOf(j, this.flipStep[j]);
      this.updateImproving(j);
      if (program.cost[j] !== 0) this.leastCost = min(this.leastCost, abs(program.cost[j]) / 2);
    }
  }

  /** Returns whether there is more to try. */
  advance(workLimit: f64): bool {
    while (this.work < workLimit) {
      this.clock++;
      this.work += 60;
      if (this.bestViolation > 0) this.seekFeasibility();
      else if (this.program.isQuadratic || !this.seekImprovement()) return false;
    }
    return true;
  }

  private seekFeasibility(): void {
    this.clearChoice();
    for (let k = min(ROWS_SAMPLED, this.violated.count); k > 0; k--) {
      this.considerRow(this.violatedRow(), false);
    }
    if (this.choiceScore <= 0) {
      this.raiseWeights();
      if (this.tenure === 0) return;
      this.clearChoice();
      this.considerRow(this.violatedRow(), false);
    }
    if (this.choice !== NONE) this.move(this.choice, this.choiceStep);
  }

  private seekImprovement(): bool {
    if (this.violated.count > 0) {
      this.clearChoice();
      this.considerRow(this.violatedRow(), true);
      if (this.choice !== NONE) this.move(this.choice, this.choiceStep);
    }
    for (let k = 0; k < 20 && this.cost > -this.leastGain; k++) {
      if (this.improving.count === 0) return false;
      this.lowerObjective();
    }
    this.raiseWeights();
    return true;
  }

  /**
   * Makes the move that adds the least weighted violation for each unit of objective that it saves.
   */
  private lowerObjective(): void {
    const program = this.program;
    const count = this.improving.count;
    const isSampled = count > this.improvingSample;
    const samples = min(count, this.improvingSample);
    this.clearChoice();
    for (let k = 0; k < samples; k++) {
      const j = this.improving.members[isSampled ? this.below(count) : k];
      if (this.movedAt[j] === this.clock && count > 1) continue;
      const cost = program.cost[j];
      let step = this.flipStep[j];
      let score = this.score[j];
      if (step === 0) {
        const wanted = ceil((this.cost + this.leastGain) / abs(cost)) * <f64>(1 << this.below(3));
        const share = program.isReal[j] ? 1 / <f64>(1 << this.below(8)) : 1;
        step = this.clampedStep(j, copysign(share * max(1, wanted), -cost));
        if (step === 0) continue;
        score = this.scoreOf(j, step);
      }
      this.consider(j, step, score / abs(cost * step));
    }
    this.work += <f64>(5 * samples);
    const j = this.choice;
    if (j === NONE) return;
    this.move(j, this.choiceStep);
    this.neighbourhoodChanged[j] = false;
  }

  private considerRow(row: i32, weighsCost: bool): void {
    const program = this.program;
    const from = program.rowStart[row];
    const end = program.rowStart[row + 1];
    const samples = min(end - from, ROW_SAMPLE);
    const direction: f64 = this.activity[row] < program.low[row] ? 1 : -1;
    const tabuFrom = this.clock - (this.tenure === 0 ? 0 : this.tenure + this.below(this.tenure));
    for (let left = samples, k = from + this.below(end - from); left > 0; left--) {
      if (++k === end) k = from;
      const j = program.rowColumn[k];
      let step = this.flipStep[j];
      if (step * program.rowWeight[k] * direction < 0) continue;
      if (weighsCost ? !this.neighbourhoodChanged[j] && this.movedAt[j] > this.clock - 50 : false)
        continue;
      if (this.movedAt[j] > tabuFrom && (!weighsCost || this.tenure > 1)) continue;
      let score = this.score[j];
      if (step === 0) {
        step = this.clampedStep(j, this.stepToSatisfy(row, k));
        if (step === 0) continue;
        score = this.scoreOf(j, step);
      }
      if (weighsCost && score > 0) score /= max(this.leastCost, program.cost[j] * step);
      this.consider(j, step, score);
    }
    this.work += <f64>(6 * samples);
  }

  @inline private clearChoice(): void {
    this.choice = NONE;
    this.choiceScore = -Infinity;
  }

  /** Ties go to the least recently moved variable. */
  @inline private consider(j: i32, step: f64, score: f64): void {
    if (score < this.choiceScore) return;
    if (score === this.choiceScore && this.movedAt[j] >= this.movedAt[this.choice]) return;
    this.choice = j;
    this.choiceStep = step;
    this.choiceScore = score;
  }

  @inline private violatedRow(): i32 {
    return this.violated.members[this.below(this.violated.count)];
  }

  @inline private clampedStep(j: i32, step: f64): f64 {
    const value = this.value[j];
    return clamp(value + step, this.program.lower[j], this.program.upper[j]) - value;
  }

  private scoreOf(j: i32, step: f64): f64 {
    const program = this.program;
    const end = program.columnStart[j + 1];
    let score: f64 = 0;
    for (let k = program.columnStart[j]; k < end; k++) {
      const row = program.columnRow[k];
      const moved = this.activity[row] + step * program.columnWeight[k];
      const gain = this.excessOf(row) - excess(moved, program.low[row], program.high[row]);
      score += this.weight[row] * gain;
    }
    this.work += <f64>(10 + 4 * (end - program.columnStart[j]));
    return score;
  }

  private move(j: i32, step: f64): void {
    const program = this.program;
    const score = this.score[j];
    const end = program.columnStart[j + 1];
    for (let k = program.columnStart[j]; k < end; k++) {
      this.shiftRow(program.columnRow[k], step * program.columnWeight[k]);
    }
    this.work += <f64>(40 + 8 * (end - program.columnStart[j]));
    this.moves += 1;
    this.value[j] += step;
    this.cost += step * program.cost[j];
    this.score[j] = -score;
    this.flipStep[j] = -this.flipStep[j];
    this.movedAt[j] = this.clock;
    this.changed.add(j);
    this.updateImproving(j);
    this.saveIfBest();
  }

  @inline private shiftRow(row: i32, shift: f64): void {
    const program = this.program;
    const before = this.activity[row];
    const after = before + shift;
    const low = program.low[row];
    const high = program.high[row];
    const largestChange = program.largestChange[row];
    this.activity[row] = after;
    if (
      excess(before, low + largestChange, high - largestChange) +
        excess(after, low + largestChange, high - largestChange) ===
      0
    ) {
      return;
    }
    const was = excess(before, low, high);
    const is = excess(after, low, high);
    this.noteExcess(row, was, is);
    const weight = this.weight[row];
    const columns = program.rowColumn;
    const entries = program.rowWeight;
    const steps = this.flipStep;
    const scores = this.score;
    const end = program.rowStart[row + 1];
    for (let k = program.rowStart[row]; k < end; k++) {
      const j = columns[k];
      const flip = entries[k] * steps[j];
      const gain = is - excess(after + flip, low, high) - was + excess(before + flip, low, high);
      scores[j] += weight * gain;
      this.neighbourhoodChanged[j] = true;
    }
    this.work += <f64>(5 * (end - program.rowStart[row]));
  }

  private raiseWeights(): void {
    const program = this.program;
    const count = this.violated.count;
    const isSampled = count > ROWS_RAISED;
    for (let place = isSampled ? ROWS_SAMPLED : count; place-- > 0; ) {
      const row = isSampled ? this.violatedRow() : this.violated.members[place];
      const increment = this.increment[row];
      const activity = this.activity[row];
      const low = program.low[row];
      const high = program.high[row];
      const now = excess(activity, low, high);
      const end = program.rowStart[row + 1];
      this.weight[row] += increment;
      for (let k = program.rowStart[row]; k < end; k++) {
        const j = program.rowColumn[k];
        const flipped = activity + program.rowWeight[k] * this.flipStep[j];
        this.score[j] += increment * (now - excess(flipped, low, high));
      }
      this.work += <f64>(10 + 3 * (end - program.rowStart[row]));
    }
  }

  @inline private updateImproving(j: i32): void {
    const cost = this.program.cost[j];
    const cheapest = cost > 0 ? this.program.lower[j] : this.program.upper[j];
    if (cost !== 0 && this.value[j] !== cheapest) this.improving.add(j);
    else this.improving.remove(j);
  }
}
