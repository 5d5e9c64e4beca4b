import { NONE } from "../../constants";
import { CompoundMoves, RowRoles } from "./compound-move";
import { clamp, excess, roughLog } from "./numbers";
import { Program } from "./program";
import { Reals, record, vector } from "./vector";

/** After each period, the weights of the violated rows are multiplied by this. */
const VIOLATED_FACTOR: f64 = 1.08;
/** All weights are multiplied by this after a period that had a feasible point. */
const FEASIBLE_FACTOR: f64 = 0.985;
/** All weights are multiplied by this after each period, until a feasible point is found. */
const INFEASIBLE_FACTOR: f64 = 1.02;
/** A row's weight falls by at most this factor, and rises by at most its square. */
const WEIGHT_RANGE: f64 = 1e4;
/** The most entries of a row that are looked at for a repair. */
const ROW_SAMPLE: i32 = 64;
const GROUP_SAMPLE: i32 = 12;
/** A real bottleneck is held below its best value by this share. */
const REAL_TIGHTENING: f64 = 1e-4;
/** One move into a bin in this many takes nothing out of it. */
const PLAIN_MOVE_EVERY: i32 = 3;

/**
 * Simulated annealing by moves that keep one-hot rows and permutations satisfied. A move that
 * violates another row continues with repairs, as an ejection chain. Violations are penalised with
 * adaptive weights, so that the search stays near the boundary of the feasible region.
 */
@unmanaged
export class Annealing extends CompoundMoves {
  firstWeight: Reals;
  temperature: f64;
  /**
   * The target share of uphill moves. The temperature adapts to it, so the scale of costs is
   * irrelevant.
   */
  uphillShare: f64;
  /** The share by which an accepted uphill move lowers the temperature. */
  adaptationRate: f64;
  /** A factor on the weights of all rows. */
  penaltyScale: f64;
  /** The most repairs in a move, and the most candidates for one. */
  depth: i32;
  breadth: i32;
  /** The bottleneck, if it is held below its best value so far. The penalties then guide the search. */
  held: i32;
  next: i32;
  /** Moves tried since the weights last changed, and whether a feasible point was among them. */
  tried: i32;
  wasFeasible: bool;

  // The best repair of those looked at: a step, and a variable that is set in its place.
  repair: i32;
  repairStep: f64;
  replacement: i32;
  repairCost: f64;

  static create(program: Program, roles: RowRoles): Annealing {
    const search = record<Annealing>();
    search.reserveMoves(program, roles);
    search.firstWeight = vector<f64>(program.rowCount);
    return search;
  }

  /** `firstTemperature` is relative to the mean cost of a unit step. */
  begin(
    leastGain: f64,
    depth: i32,
    breadth: i32,
    firstTemperature: f64,
    keepsWeights: bool,
    holdsBottleneck: bool,
  ): void {
    const program = this.program;
    const held = holdsBottleneck ? this.roles.bottleneck : NONE;
    if (held !== NONE)
      this.value[held] = program.cost[held] > 0 ? program.upper[held] : program.lower[held];
    this.held = held;
    this.depth = depth;
    this.breadth = breadth;
    this.next = 0;
    this.tried = 0;
    this.wasFeasible = false;
    this.measure(leastGain);
    this.measureFields();
    let total: f64 = 0;
    for (let j = 0; j < program.size; j++) total += abs(this.slopeCost(j, 1));
    const typical = total === 0 ? 1 : total / <f64>program.size;
    this.temperature = firstTemperature * typical;
    for (let row = 0; row < program.rowCount && !keepsWeights; row++) {
      const given = program.penalty[row];
      this.firstWeight[row] = given > 0 ? given : typical / program.meanMagnitude(row);
      this.weight[row] = this.firstWeight[row];
    }
    this.defineAll();
    this.accept();
  }

  advance(workLimit: f64, uphillShare: f64, adaptationRate: f64, penaltyScale: f64): void {
    const program = this.program;
    const period = max(50, max(program.size, program.rowCount / 4));
    this.uphillShare = uphillShare;
    this.adaptationRate = adaptationRate;
    this.penaltyScale = penaltyScale;
    while (this.work < workLimit) {
      const j = this.next;
      this.next = j + 1 === program.size ? 0 : j + 1;
      this.work += 16;
      this.moves += 1;
      if (this.held !== NONE && this.violated.count === 0) this.tighten(this.held);
      if (this.roles.group[j] !== NONE) this.tryInGroup(j);
      else if (!this.roles.isDefined[j] && j !== this.held) this.tryStep(j);
      if (++this.tried === period) this.adapt();
    }
  }

  /** Moves the bottleneck as far as its rows allow, and then a little further. */
  private tighten(j: i32): void {
    const program = this.program;
    const direction: f64 = program.cost[j] > 0 ? -1 : 1;
    const reach =
      direction < 0 ? this.value[j] - program.lower[j] : program.upper[j] - this.value[j];
    let room = reach;
    for (let k = program.columnStart[j]; k < program.columnStart[j + 1]; k++) {
      const row = program.columnRow[k];
      const slack = min(
        this.activity[row] - program.low[row],
        program.high[row] - this.activity[row],
      );
      room = min(room, slack / abs(program.columnWeight[k]));
    }
    room = program.isReal[j] ? max(0, room - 1e-9) : floor(room);
    this.extend(j, direction * room);
    this.accept();
    const further = program.isReal[j] ? REAL_TIGHTENING * (1 + abs(this.value[j])) : 1;
    this.extend(j, direction * min(further, reach - room));
    this.accept();
  }

  /** The Metropolis threshold: the highest cost at which a move is accepted. */
  @inline private threshold(): f64 {
    return -this.temperature * roughLog(this.fraction());
  }

  /** Whether to reject a move on the cost of its first changes alone, before any repair. */
  @inline private isRejectedEarly(cost: f64, threshold: f64): bool {
    return cost > threshold && this.violated.count === 0;
  }

  @inline private tryStep(j: i32): void {
    const step = this.stepFor(j);
    const threshold = this.threshold();
    const cost = this.slopeCost(j, step);
    if (step === 0 || this.isRejectedEarly(cost, threshold + this.margin())) return;
    this.extend(j, step);
    this.finish(threshold);
  }

  /** Repairs may recover some of a first step's cost, and defined variables all of it. */
  @inline private margin(): f64 {
    return this.roles.defines ? Infinity : 2 * this.temperature;
  }

  @inline private stepFor(j: i32): f64 {
    const lower = this.program.lower[j];
    const upper = this.program.upper[j];
    const value = this.value[j];
    if (this.program.isReal[j]) return clamp(value + this.realStep(j), lower, upper) - value;
    if (upper - lower === 1) return lower + upper - 2 * value;
    const digits = 64 - <i32>clz(<i64>(upper - lower));
    const scale = this.random() >> 31 ? 0 : this.below(digits);
    const length = floor(<f64>((<i64>1) << scale) * (1 + this.fraction()));
    const isUp = value === lower || (value < upper && this.random() >> 31 === 0);
    return clamp(value + (isUp ? length : -length), lower, upper) - value;
  }

  /** A step to the objective's minimum in this variable, or one of log-uniform random length. */
  private realStep(j: i32): f64 {
    const square = this.program.square[j];
    if (square > 0 && this.below(4) === 0) return -this.value[j] - this.field[j] / (2 * square);
    const range = this.program.upper[j] - this.program.lower[j];
    const longest = this.below(8) === 0 ? range : min(range, 1 + abs(this.value[j]));
    return (longest * (2 * this.fraction() - 1)) / <f64>(1 << this.below(1 + this.below(24)));
  }

  /** Sets `j` in place of its group's selected variable. Where rows cross, two groups may swap places. */
  @inline private tryInGroup(j: i32): void {
    const program = this.program;
    const roles = this.roles;
    const field = this.field;
    const old = this.selected[roles.group[j]];
    if (old === j) return;
    const threshold = this.threshold();
    let cost = field[j] - field[old];
    const cross = roles.cross[j];
    let displaced = NONE;
    let partner = NONE;
    if (cross !== NONE && roles.cross[old] !== NONE) displaced = this.occupantOf(cross);
    if (displaced !== NONE) {
      const cell = roles.cellOffset[roles.group[displaced]] + roles.cellOffset[roles.cross[old]];
      if (displaced !== old) partner = roles.cells[cell];
    }
    if (partner === NONE) {
      if (this.isRejectedEarly(cost - program.coupling(old, j), threshold + this.margin())) return;
    } else {
      // The same swap is tried again from `partner`.
      if (roles.areCrossesExclusive && partner < j) return;
      this.work += 20;
      cost += field[partner] - field[displaced] + program.coupling(old, displaced);
      cost -= program.coupling(old, j) + program.coupling(old, partner);
      cost -= program.coupling(displaced, j) + program.coupling(displaced, partner);
      // The last coupling is likely a cache miss, and its lower bound often decides already.
      const limit = threshold + (roles.defines ? Infinity : 0);
      if (this.isRejectedEarly(cost + program.leastCoupling, limit)) return;
      if (this.isRejectedEarly(cost + program.coupling(j, partner), limit)) return;
      this.extend(displaced, -1);
      this.extend(partner, 1);
    }
    this.extend(old, -1);
    this.extend(j, 1);
    this.finish(threshold);
  }

  /** A set variable of a cross to swap with, or `NONE` for a plain move. */
  @inline private occupantOf(cross: i32): i32 {
    if (this.roles.areCrossesExclusive)
      return this.activity[cross] === 1 ? this.selected[cross] : NONE;
    if (this.below(PLAIN_MOVE_EVERY) === 0) return NONE;
    const from = this.program.rowStart[cross];
    const end = this.program.rowStart[cross + 1];
    let k = from + this.below(end - from);
    for (let left = min(end - from, ROW_SAMPLE); left > 0; left--) {
      if (++k === end) k = from;
      const j = this.program.rowColumn[k];
      this.work += 2;
      if (this.value[j] === 1 && j < this.program.size && this.roles.cross[j] === cross) return j;
    }
    return NONE;
  }

  /** Adds repairs until the move is accepted, or rejects it. */
  private finish(threshold: f64): void {
    for (
      let left = this.depth;
      this.objectiveChange + this.penaltyScale * this.penaltyChange > threshold;
      left--
    ) {
      const isTooCostly = this.objectiveChange > threshold + 2 * this.temperature;
      if (left === 0 || (isTooCostly && !this.touchesViolatedRow()) || !this.addRepair()) {
        this.reject();
        return;
      }
    }
    const isUphill = this.objectiveChange + this.penaltyScale * this.penaltyChange > this.leastGain;
    if (isUphill) this.temperature *= 1 - this.adaptationRate;
    this.accept();
    if (this.violated.count === 0) this.wasFeasible = true;
  }

  /** Whether the move has changed a row that was violated before it. */
  private touchesViolatedRow(): bool {
    for (let k = this.violated.count === 0 ? 0 : this.rows.length; k-- > 0; ) {
      if (this.violated.places[this.rows[k]] !== NONE) return true;
    }
    return false;
  }

  /** Adds a repair for the row that the move violated last. Returns whether there was one. */
  private addRepair(): bool {
    const program = this.program;
    const row = this.lastViolatedRow();
    if (row === NONE) return false;
    const from = program.rowStart[row];
    const end = program.rowStart[row + 1];
    this.repair = NONE;
    this.repairCost = Infinity;
    let wanted = this.breadth;
    let k = from + this.below(end - from);
    for (let left = min(end - from, ROW_SAMPLE); left > 0 && wanted > 0; left--) {
      if (++k === end) k = from;
      this.work += 5;
      if (this.considerEntry(row, k)) wanted--;
    }
    if (this.repair === NONE) return false;
    this.extend(this.repair, this.repairStep);
    if (this.replacement !== NONE) this.extend(this.replacement, 1);
    return true;
  }

  @inline private lastViolatedRow(): i32 {
    for (let k = this.rows.length - 1; k >= 0; k--) {
      const row = this.rows[k];
      if (this.excessOf(row) > 0 && this.violated.places[row] === NONE) return row;
    }
    for (let k = this.rows.length - 1; k >= 0; k--) {
      if (this.excessOf(this.rows[k]) > 0) return this.rows[k];
    }
    return NONE;
  }

  /** Returns whether the entry's column can reduce the row's violation. */
  @inline private considerEntry(row: i32, k: i32): bool {
    const program = this.program;
    let j = program.rowColumn[k];
    const isUp = this.activity[row] < program.low[row] === program.rowWeight[k] > 0;
    if (this.value[j] === (isUp ? program.upper[j] : program.lower[j])) return false;
    let step: f64 = isUp ? 1 : -1;
    if (j >= program.size) {
      while (j >= program.size) {
        j =
          this.random() >> 31 ? program.first[j - program.size] : program.second[j - program.size];
      }
    } else if (!program.hasTwoValues(j)) {
      step = this.stepToSatisfy(row, k);
    }
    step = clamp(this.value[j] + step, program.lower[j], program.upper[j]) - this.value[j];
    if (step === 0 || this.isInMove[j] || this.roles.isDefined[j] || j === this.held) return false;
    const group = this.roles.group[j];
    if (group === NONE) this.considerRepair(j, step, NONE);
    else if (this.isInMove[this.selected[group]]) return false;
    else if (step > 0) this.considerRepair(this.selected[group], -1, j);
    else this.considerReplacing(j, group);
    return true;
  }

  private considerReplacing(selected: i32, group: i32): void {
    const from = this.program.rowStart[group];
    const end = this.program.rowStart[group + 1];
    let k = from + this.below(end - from);
    for (let left = min(end - from, GROUP_SAMPLE); left > 0; left--) {
      if (++k === end) k = from;
      const j = this.program.rowColumn[k];
      if (j !== selected) this.considerRepair(selected, -1, j);
    }
  }

  /** Uses an estimate of the cost, which ignores products and the rows that both columns share. */
  private considerRepair(j: i32, step: f64, replacement: i32): void {
    let cost = this.estimate(j, step);
    if (replacement !== NONE) cost += this.estimate(replacement, 1);
    cost += this.threshold();
    if (cost >= this.repairCost) return;
    this.repair = j;
    this.repairStep = step;
    this.replacement = replacement;
    this.repairCost = cost;
  }

  private estimate(j: i32, step: f64): f64 {
    const program = this.program;
    const group = this.roles.group[j];
    const end = program.columnStart[j + 1];
    let cost = this.stepCost(j, step);
    for (let k = program.columnStart[j]; k < end; k++) {
      const row = program.columnRow[k];
      if (row === group) continue;
      const moved = this.activity[row] + step * program.columnWeight[k];
      const after = excess(moved, program.low[row], program.high[row]);
      cost += this.penaltyScale * this.weight[row] * (after - this.excessOf(row));
    }
    this.work += <f64>(15 + 5 * (this.coupled.length + end - program.columnStart[j]));
    return cost;
  }

  private adapt(): void {
    const program = this.program;
    this.temperature *= 1 + min(0.3, this.adaptationRate * this.uphillShare * <f64>this.tried);
    this.temperature = clamp(this.temperature, 1e-100, 1e100);
    for (let k = 0; k < this.violated.count; k++)
      this.scaleWeight(this.violated.members[k], VIOLATED_FACTOR);
    const isFeasible = this.wasFeasible || this.violated.count === 0;
    if (isFeasible || this.bestViolation > 0) {
      for (let row = 0; row < program.rowCount; row++)
        this.scaleWeight(row, isFeasible ? FEASIBLE_FACTOR : INFEASIBLE_FACTOR);
      this.work += <f64>(3 * program.rowCount);
    }
    this.tried = 0;
    this.wasFeasible = false;
  }

  @inline private scaleWeight(row: i32, factor: f64): void {
    if (this.program.penalty[row] > 0) return;
    const first = this.firstWeight[row];
    this.weight[row] = clamp(
      this.weight[row] * factor,
      first / WEIGHT_RANGE,
      first * WEIGHT_RANGE * WEIGHT_RANGE,
    );
  }
}
