// The semidefinite relaxation: each spin is a unit vector, and a product of spins is a dot product.
// A cut is a hypermetric inequality: an odd number of literals never sum to 0, so their sum's square
// is at least 1. The vectors move one at a time (the mixing method), and the multipliers after each sweep.
import { greater } from "../constrained/numbers";
import { Indices, record, vector } from "../constrained/vector";
import { Cholesky } from "./cholesky";
import { Cut, hashOf } from "./cuts";
import { ContractedGraph, Relaxation } from "./relaxation";
import { addressOf, blend, dot, Floats, RANK, squaredSum, weightedSum } from "./unit-vectors";

export const LONGEST_CUT: i32 = 7;
/** The most that a shake adds to a component. */
const NOISE: f32 = 0.04;
const CLEAR_FROM: f32 = 0.8;
const TRIANGLE_STEP: f64 = 0.48;
const LONGER_STEP: f64 = 1.3;
/** The costs get each multiplier as it would be after this many steps, which damps its swings. */
const LOOK_AHEAD: f64 = 2.7;
/** A settled multiplier is a running mean, in which each step has this weight. */
const SETTLING_RATE: f64 = 0.05;

@unmanaged
export class Semidefinite extends Relaxation {
  /** The size, rounded up to whole SIMD words. Each matrix has rows of this length. */
  stride: i32;
  /** The weights, less the cuts times their multipliers. */
  costs: Floats;
  /** The dot products, while cuts are sought. */
  gram: Floats;
  vectors: Floats;
  /** The vectors as they were before a certificate moved them. */
  private kept: Floats;
  private sum: Floats;
  /** The length of the force on each vector. At an optimum it is the dual value of its norm. */
  pulls: Floats;
  /** Scratch for the search for cuts. */
  field: Floats;
  hidden: Floats;
  places: Indices;
  /** A certificate's matrix. */
  cholesky: Cholesky;
  /** The multiplier of the cut that leaves `rounded` out, or 0. */
  exclusion: f64;
  private bestScore: f32;

  static create(graph: ContractedGraph): Semidefinite {
    const own = record<Semidefinite>();
    const most = (graph.wholeSize + 3) & ~3;
    own.reserve(graph);
    own.costs = vector<f32>(most * most);
    own.gram = vector<f32>(most * most);
    own.cholesky = Cholesky.create(most);
    own.vectors = vector<f32>(most * RANK);
    own.kept = vector<f32>(most * RANK);
    own.sum = vector<f32>(RANK);
    own.pulls = vector<f32>(most);
    own.field = vector<f32>(most);
    own.hidden = vector<f32>(LONGEST_CUT);
    own.places = vector<i32>(most);
    return own;
  }

  load(): void {
    this.exclusion = 0;
    this.stride = this.cholesky.stride = (this.graph.size + 3) & ~3;
    for (let left = <i32>this.read(); left > 0 && this.hasMoreToRead; left--) {
      const start = this.cuts.literals.length;
      this.addCut(start, this.readCut());
    }
    this.vectors.fill(0, this.stride * RANK);
    while (this.hasMoreToRead) {
      const literal = this.readLiteral();
      const own = this.vectors.from(RANK * (literal >> 1));
      for (let k = 0; k < RANK; k++) own[k] += <f32>(literal & 1 ? -this.read() : this.read());
    }
    this.shake();
    this.work += 10 * this.saved.length;
  }

  save(): void {
    this.saveCuts();
    for (let i = 0; i < this.graph.size; i++) {
      this.saved.push(this.wholeLiteral(2 * i));
      for (let k = 0; k < RANK; k++) this.saved.push(this.vectors[RANK * i + k]);
    }
  }

  /** Makes a cut of the literals from `start` on, if they are of an odd number of distinct vertices. */
  addCut(start: i32, multiplier: f64): void {
    const literals = this.cuts.literals;
    const length = literals.length - start;
    let isCut = length >= 3 && length <= LONGEST_CUT && (length & 1) === 1;
    let least = i32.MAX_VALUE;
    for (let a = start; isCut && a < literals.length; a++) {
      least = min(least, literals[a]);
      for (let b = start; b < a; b++) isCut = isCut && (literals[a] ^ literals[b]) > 1;
    }
    let hash: u32 = 0;
    for (let a = start; a < literals.length; a++) hash += hashOf(literals[a] ^ (least & 1));
    if (isCut) this.cuts.close(start, hash, multiplier);
    else literals.length = start;
  }

  /** Sweeps flatten the vectors into a few dimensions. New cuts need more, which noise gives back. */
  shake(): void {
    for (let i = 0; i < this.graph.size; i++) {
      for (let k = 0; k < RANK; k++) this.sum[k] = <f32>(2 * this.fraction() - 1);
      blend(addressOf(this.vectors, i), 1, changetype<usize>(this.sum), NOISE);
    }
    this.work += 2 * RANK * this.graph.size;
  }

  /** Sets these rows of `costs` to the weights. */
  resetCosts(from: i32, to: i32): void {
    const graph = this.graph;
    for (let i = from; i < to; i++) {
      const row = this.costs.from(i * this.stride).fill(0, this.stride);
      for (let j = 0; this.exclusion > 0 && j < graph.size; j++)
        row[j] = <f32>this.exclusionOn(i, j);
      for (let k = graph.rowStart[i]; k < graph.rowStart[i + 1]; k++)
        row[graph.columns[k]] += <f32>(graph.scale * graph.weights[k]);
    }
    this.work += (to - from) * this.stride;
  }

  /** Follows `resetCosts`. A cut's `previous` is the multiplier with which it stands in `costs`. */
  applySettled(): void {
    for (let c = 0; c < this.cuts.count; c++) {
      const cut = this.cuts.at(c);
      cut.previous = 0;
      this.apply(cut, cut.settled);
    }
  }

  /** A cut's step is short where many cuts share its pairs, and where its vectors are easily moved. */
  chooseSteps(): void {
    const cuts = this.cuts;
    const floor = <f32>(1e-3 * this.totalPull()) / <f32>this.graph.size + 1e-30;
    for (let i = 0; i < this.graph.size; i++) this.field[i] = 1 / (this.pulls[i] + floor);
    // The three passes clear, count and read the number of cuts on each pair.
    for (let pass = 0; pass < 3; pass++) {
      for (let c = 0; c < cuts.count; c++) {
        const cut = cuts.at(c);
        const literals = cuts.literalsOf(cut);
        let load: f32 = 0;
        for (let a = 1; a < cut.length; a++) {
          for (let b = 0; b < a; b++) {
            const i = literals[a] >> 1;
            const j = literals[b] >> 1;
            const pair = max(i, j) * this.stride + min(i, j);
            if (pass < 2) this.gram[pair] = pass === 0 ? 0 : this.gram[pair] + 1;
            else load += this.gram[pair] * (this.field[i] + this.field[j]);
          }
        }
        cut.step = (cut.length === 3 ? TRIANGLE_STEP : LONGER_STEP) / load;
      }
    }
    this.work += 12 * cuts.literals.length;
  }

  /** Raises the multipliers of broken cuts, and lowers the others. */
  moveMultipliers(): void {
    for (let c = 0; c < this.cuts.count; c++) {
      const cut = this.cuts.at(c);
      const change = -cut.step * this.slackOf(cut);
      this.apply(cut, greater(0, cut.multiplier + LOOK_AHEAD * change));
      cut.multiplier = greater(0, cut.multiplier + change);
      cut.settled += SETTLING_RATE * (cut.multiplier - cut.settled);
    }
    this.work += 3 * this.cuts.literals.length;
  }

  /** Moves each of these vectors to its best direction, and `overshoot` of the way further. */
  sweep(from: i32, to: i32, overshoot: f32): void {
    const sum = changetype<usize>(this.sum);
    for (let i = from; i < to; i++) {
      const used = weightedSum(sum, this.vectors, this.costs.from(i * this.stride), this.stride);
      const pull = sqrt<f32>(dot(sum, sum));
      this.pulls[i] = pull;
      if (pull > 1e-15) blend(addressOf(this.vectors, i), -overshoot, sum, -(1 + overshoot) / pull);
      this.work += 40 + 1.5 * used + this.stride / 8;
    }
  }

  /** What the settled multipliers would prove if the vectors were the best for them. It is no bound. */
  estimate(): f64 {
    let value = -this.totalPull() / 2 - this.exclusionLimit;
    for (let c = 0; c < this.cuts.count; c++) {
      const cut = this.cuts.at(c);
      value -= cut.previous * (cut.length >> 1);
      if (cut.previous !== cut.settled) value += (cut.previous - cut.settled) * this.slackOf(cut);
    }
    this.work += 2 * this.cuts.literals.length;
    return value;
  }

  totalPull(): f64 {
    let total: f64 = 0;
    for (let i = 0; i < this.graph.size; i++) total += this.pulls[i];
    return total;
  }

  keepVectors(): void {
    this.kept.copy(this.vectors, this.stride * RANK);
  }

  restoreVectors(): void {
    this.vectors.copy(this.kept, this.stride * RANK);
  }

  /** Looks among these rows for the pair to branch on: two heavy vertices whose product is open. */
  choosePair(from: i32, to: i32): void {
    if (from === 0) this.bestScore = -1;
    for (let i = from; i < to; i++) {
      for (let j = 0; j < i; j++) {
        const weight = (this.pulls[i] * this.pulls[j]) / (this.pulls[i] + this.pulls[j] + 1e-30);
        if (weight <= this.bestScore) continue;
        const product = this.productOf(i, j);
        const score = <f32>greater(0, weight * (1.001 - abs<f32>(product)));
        if (score <= this.bestScore) continue;
        this.bestScore = score;
        this.ties.length = 0;
        this.pushTie(i, 2 * j + i32(product < 0));
      }
      this.work += 3 * i;
    }
  }

  /**
   * Gives each vertex the side that it takes of a random one, unless a state is left out. Returns how
   * clear the least clear side is, from 0 to 1.
   */
  round(): f32 {
    const pivot = this.below(this.graph.size);
    let clarity: f32 = 1;
    for (let i = 0; i < this.graph.size && this.exclusion === 0; i++) {
      const product = this.productOf(i, pivot);
      this.rounded[i] = u8(product > 0);
      clarity = min(clarity, abs<f32>(product));
    }
    return clarity;
  }

  /**
   * A relaxation whose optimum is a state can bound only the others above that energy. So once the
   * vectors are near one, a cut leaves it out: any other state's dot product with it is at most n − 2.
   */
  excludeIfClear(share: f64): void {
    if (this.exclusion === 0 && this.round() >= CLEAR_FROM)
      this.exclusion = (share * this.totalPull()) / (this.graph.size * this.graph.size);
  }

  exclusionOn(i: i32, j: i32): f64 {
    return i === j ? 0 : this.rounded[i] === this.rounded[j] ? this.exclusion : -this.exclusion;
  }

  /** The most that the sum of `exclusionOn` times the spins can be. */
  get exclusionLimit(): f64 {
    const size = <f64>this.graph.size;
    return (this.exclusion * ((size - 2) * (size - 2) - size)) / 2;
  }

  productOf(i: i32, j: i32): f32 {
    return dot(addressOf(this.vectors, i), addressOf(this.vectors, j));
  }

  @inline private slackOf(cut: Cut): f64 {
    return (squaredSum(this.vectors, this.cuts.literalsOf(cut), cut.length) - 1) / 2;
  }

  @inline private apply(cut: Cut, multiplier: f64): void {
    const change = reinterpret<i32>(<f32>(cut.previous - multiplier));
    if (change === 0) return;
    cut.previous = multiplier;
    const literals = this.cuts.literalsOf(cut);
    const costs = this.costs;
    const stride = this.stride;
    const length = cut.length;
    for (let a = 1; a < length; a++) {
      const own = literals[a];
      const row = costs.from((own >> 1) * stride);
      const column = costs.from(own >> 1);
      for (let b = 0; b < a; b++) {
        const j = literals[b] >> 1;
        const cost = row[j] + reinterpret<f32>(change ^ ((own ^ literals[b]) << 31));
        row[j] = column[j * stride] = cost;
      }
    }
    this.work += length * length;
  }
}
