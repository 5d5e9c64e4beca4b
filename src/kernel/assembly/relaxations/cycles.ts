// The linear relaxation with odd-cycle inequalities. Each edge has a value from −1 to 1 for the product
// of its spins. A cut lists literals along a closed walk, and says that they cannot each equal the next
// while the last is the opposite of the first. It is solved by reflected Halpern steps of the primal-dual
// hybrid gradient method, which start anew in each round.
import { NONE } from "../../constants";
import { Heap } from "../constrained/heap";
import { clamp, greater } from "../constrained/numbers";
import { Indices, List, Reals, record, vector } from "../constrained/vector";
import { hashOf } from "./cuts";
import { ContractedGraph, Relaxation } from "./relaxation";

@unmanaged
export class Cycles extends Relaxation {
  edgeCount: i32;
  /** For each entry of the graph's rows. */
  edgeOf: Indices;
  /** Two for each edge. */
  private ends: Indices;
  private costs: Reals;
  /** The point as of the last step, the one that steps go on from, and that of the round's start. */
  values: Reals;
  private iterates: Reals;
  private origins: Reals;
  private steps: Reals;
  /** By signed edge, which is twice an edge, plus 1 if negated: the cuts' multipliers, and the next values. */
  private loads: Reals;
  private ahead: Reals;
  /** The signed edge that follows each literal of the cuts. */
  private terms: List<i32>;
  private meanCost: f64;
  /** For the search for cycles, by literal. */
  distances: Reals;
  predecessors: Indices;
  reached: List<i32>;
  queue: Heap;
  /** 1 for a vertex that lies on a new cut. */
  isCovered: Indices;

  static create(graph: ContractedGraph, entries: i32): Cycles {
    const own = record<Cycles>();
    own.reserve(graph);
    own.edgeOf = vector<i32>(entries);
    own.ends = vector<i32>(entries);
    own.costs = vector<f64>(entries / 2);
    own.values = vector<f64>(entries / 2);
    own.iterates = vector<f64>(entries / 2);
    own.origins = vector<f64>(entries / 2);
    own.steps = vector<f64>(entries / 2);
    own.loads = vector<f64>(entries);
    own.ahead = vector<f64>(entries);
    own.terms = record<List<i32>>();
    own.distances = vector<f64>(2 * graph.wholeSize);
    own.predecessors = vector<i32>(2 * graph.wholeSize);
    own.reached = record<List<i32>>();
    own.queue = Heap.create();
    own.isCovered = vector<i32>(graph.wholeSize);
    return own;
  }

  load(): void {
    this.numberEdges();
    for (let left = <i32>this.read(); left > 0 && this.hasMoreToRead; left--) {
      const start = this.cuts.literals.length;
      this.addCut(start, this.readCut());
    }
    while (this.hasMoreToRead) {
      const term = this.termBetween(this.readLiteral(), this.readLiteral());
      const value = clamp(this.read(), -1, 1);
      if (term !== NONE) this.values[term >> 1] = term & 1 ? -value : value;
    }
    this.distances.fill(Infinity, 2 * this.graph.size);
    this.reached.length = 0;
    this.work += 20 * this.saved.length + 20 * this.edgeCount;
  }

  save(): void {
    this.saveCuts();
    for (let edge = 0; edge < this.edgeCount; edge++) {
      this.saved.push(this.wholeLiteral(2 * this.ends[2 * edge]));
      this.saved.push(this.wholeLiteral(2 * this.ends[2 * edge + 1]));
      this.saved.push(this.values[edge]);
    }
  }

  /** Makes a cut of the literals from `start` on, less repeats, if edges join them. Returns whether it was new. */
  addCut(start: i32, multiplier: f64): bool {
    const literals = this.cuts.literals;
    let end = start;
    let hash: u32 = 0;
    let isWalk = true;
    const closing = start < literals.length ? literals[start] ^ 1 : NONE;
    for (let k = start; k < literals.length && isWalk; k++) {
      const next = k + 1 < literals.length ? literals[k + 1] : closing;
      if (literals[k] === next) continue;
      const term = this.termBetween(literals[k], next);
      isWalk = term !== NONE;
      hash += hashOf(term);
      literals[end++] = literals[k];
    }
    const isCut = isWalk && end - start >= 3;
    literals.length = isCut ? end : start;
    return isCut && this.cuts.close(start, hash, multiplier);
  }

  /** Comes after any change to the cuts. A cut's `previous` is its multiplier as of now. */
  beginRound(): void {
    const cuts = this.cuts;
    this.terms.length = 0;
    this.steps.fill(0, this.edgeCount);
    for (let c = 0; c < cuts.count; c++) {
      const cut = cuts.at(c);
      const literals = cuts.literalsOf(cut);
      for (let k = 0; k < cut.length; k++) {
        const next = k + 1 < cut.length ? literals[k + 1] : literals[0] ^ 1;
        const term = this.termBetween(literals[k], next);
        this.terms.push(term);
        this.steps[term >> 1]++;
      }
      cut.step = this.meanCost / cut.length;
      cut.previous = cut.multiplier = cut.settled;
    }
    for (let edge = 0; edge < this.edgeCount; edge++) {
      this.steps[edge] = 1 / (this.meanCost * greater(1, this.steps[edge]));
      this.origins[edge] = this.iterates[edge] = this.values[edge];
    }
    this.isCovered.fill(0, this.graph.size);
    this.sumLoads();
    this.work += 15 * this.terms.length;
  }

  /** Takes these steps of a round. */
  advance(from: i32, to: i32): void {
    const loads = this.loads;
    const ahead = this.ahead;
    for (let turn = from; turn < to; turn++) {
      const pullBack = 1 / <f64>(turn + 2);
      for (let edge = 0; edge < this.edgeCount; edge++) {
        const iterate = this.iterates[edge];
        const value = clamp(iterate - this.steps[edge] * this.reducedCost(edge), -1, 1);
        const reflected = 2 * value - iterate;
        this.values[edge] = value;
        this.iterates[edge] = reflected + pullBack * (this.origins[edge] - reflected);
        ahead[2 * edge] = reflected;
        ahead[2 * edge + 1] = -reflected;
        loads[2 * edge] = loads[2 * edge + 1] = 0;
      }
      for (let c = 0; c < this.cuts.count; c++) {
        const cut = this.cuts.at(c);
        const terms = this.terms.items.from(cut.start);
        const length = cut.length;
        let excess = <f64>(2 - length);
        for (let k = 0; k < length; k++) excess += ahead[terms[k]];
        cut.settled = greater(0, cut.multiplier + cut.step * excess);
        const reflected = 2 * cut.settled - cut.multiplier;
        const multiplier = reflected + pullBack * (cut.previous - reflected);
        cut.multiplier = multiplier;
        if (multiplier !== 0) for (let k = 0; k < length; k++) loads[terms[k]] += multiplier;
      }
      this.work += this.stepWork;
    }
  }

  get stepWork(): f64 {
    return 4 * this.edgeCount + 12 * this.cuts.count + this.terms.length;
  }

  /** Ends a round. The bound holds for any multipliers, and allows for the rounding of its own sums. */
  bound(): f64 {
    let bound: f64 = 0;
    let magnitude = this.graph.magnitude;
    for (let c = 0; c < this.cuts.count; c++) {
      const cut = this.cuts.at(c);
      cut.multiplier = cut.settled;
      bound -= cut.settled * (cut.length - 2);
      magnitude += 2 * cut.settled * cut.length;
    }
    this.sumLoads();
    for (let edge = 0; edge < this.edgeCount; edge++) bound -= abs(this.reducedCost(edge));
    return bound - f64.EPSILON * <f64>(this.terms.length + this.edgeCount + 8) * 2 * magnitude;
  }

  /** The cost of the point, which the bound nears from below. */
  cost(): f64 {
    let cost: f64 = 0;
    for (let edge = 0; edge < this.edgeCount; edge++) cost += this.costs[edge] * this.values[edge];
    return cost;
  }

  /**
   * Follows `bound`. Proposes the open edge that the cuts lean on most, and then each edge whose other
   * value would raise the bound by over `room`.
   */
  chooseTies(room: f64): void {
    let best = 0;
    let bestScore: f64 = -1;
    for (let edge = 0; edge < this.edgeCount; edge++) {
      const load = this.loads[2 * edge] + this.loads[2 * edge + 1];
      const score = load * (1.001 - abs(this.values[edge]));
      if (!(score > bestScore)) continue;
      best = edge;
      bestScore = score;
    }
    this.ties.length = 0;
    this.tieEnds(best, this.values[best] < 0);
    for (let edge = 0; edge < this.edgeCount; edge++) {
      const cost = this.reducedCost(edge);
      if (2 * abs(cost) > room) this.tieEnds(edge, cost > 0);
    }
  }

  /** Follows the most decided edges, as Prim's algorithm does. */
  round(): void {
    const graph = this.graph;
    const unset: u8 = 2;
    this.rounded.fill(unset, graph.size);
    this.queue.clear();
    for (let root = 0; root < graph.size; root++) {
      for (this.queue.push(0, 2 * root); this.queue.length > 0; ) {
        const literal = this.queue.pop();
        const i = literal >> 1;
        if (this.rounded[i] !== unset) continue;
        this.rounded[i] = <u8>(literal & 1);
        for (let k = graph.rowStart[i]; k < graph.rowStart[i + 1]; k++) {
          const value = this.values[this.edgeOf[k]];
          if (this.rounded[graph.columns[k]] === unset)
            this.queue.push(-abs(value), 2 * graph.columns[k] + ((literal & 1) ^ i32(value < 0)));
        }
      }
    }
    this.work += 80 * this.edgeCount;
  }

  /** A row lists its lower neighbours first, and then the higher ones in ascending order. */
  private numberEdges(): void {
    const graph = this.graph;
    const nextHigher = this.predecessors;
    let count = 0;
    let total: f64 = 0;
    for (let i = 0; i < graph.size; i++) {
      let k = graph.rowStart[i];
      for (; k < graph.rowStart[i + 1] && graph.columns[k] < i; k++, count++) {
        this.edgeOf[k] = this.edgeOf[nextHigher[graph.columns[k]]++] = count;
        this.ends[2 * count] = i;
        this.ends[2 * count + 1] = graph.columns[k];
        this.costs[count] = graph.scale * graph.weights[k];
        this.values[count] = graph.weights[k] > 0 ? -1 : 1;
        total += abs(this.costs[count]);
      }
      nextHigher[i] = k;
    }
    this.edgeCount = count;
    this.meanCost = total / count;
  }

  /** The signed edge that is 1 where two literals are equal. */
  private termBetween(a: i32, b: i32): i32 {
    const rowStart = this.graph.rowStart;
    let i = a >> 1;
    if (rowStart[i + 1] - rowStart[i] > rowStart[(b >> 1) + 1] - rowStart[b >> 1]) i = b >> 1;
    const j = ((a ^ b) >> 1) ^ i;
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++)
      if (this.graph.columns[k] === j) return 2 * this.edgeOf[k] + ((a ^ b) & 1);
    return NONE;
  }

  private sumLoads(): void {
    this.loads.fill(0, 2 * this.edgeCount);
    for (let c = 0; c < this.cuts.count; c++) {
      const cut = this.cuts.at(c);
      for (let k = 0; k < cut.length; k++) this.loads[this.terms[cut.start + k]] += cut.settled;
    }
  }

  @inline private reducedCost(edge: i32): f64 {
    return this.costs[edge] + this.loads[2 * edge] - this.loads[2 * edge + 1];
  }

  private tieEnds(edge: i32, areOpposed: bool): void {
    this.pushTie(this.ends[2 * edge], 2 * this.ends[2 * edge + 1] + i32(areOpposed));
  }
}
