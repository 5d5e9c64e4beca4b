import { greater, Search } from "../constrained/numbers";
import { Indices, List, Reals, record, Vector, vector } from "../constrained/vector";
import { Cuts } from "./cuts";

/** A spin graph whose vertices are clusters of those of the whole graph. TypeScript writes it. */
@unmanaged
export class ContractedGraph {
  size: i32;
  wholeSize: i32;
  /** A power of two that brings the weights near 1. Bounds and multipliers are in those units. */
  scale: f64;
  /** No less than the sum of the scaled weights' magnitudes. */
  magnitude: f64;
  rowStart: Indices;
  columns: Indices;
  weights: Reals;
  /** For each vertex of the whole graph, the literal that stands for it. */
  literalOf: Indices;
  /** For each cluster, a vertex of the whole graph that has its spin. */
  roots: Indices;
}

/**
 * What the relaxations of a spin graph share. Their state is saved as numbers in terms of the whole
 * graph, so that it can start any other contraction. Whatever is read, the bounds are valid.
 */
@unmanaged
export class Relaxation extends Search {
  graph: ContractedGraph;
  cuts: Cuts;
  saved: List<f64>;
  /** Ties that a branching proposes, each a vertex and a literal of the whole graph. The first is its own. */
  ties: List<i32>;
  /** A state that is near the relaxation's point. */
  rounded: Vector<u8>;
  private place: i32;

  reserve(graph: ContractedGraph): void {
    this.graph = graph;
    this.cuts = Cuts.create(graph.wholeSize);
    this.saved = record<List<f64>>();
    this.ties = record<List<i32>>();
    this.rounded = vector<u8>(graph.wholeSize);
  }

  /** Makes room for a saved state, which the caller then writes. */
  expect(length: i32): void {
    this.saved.length = this.place = 0;
    while (this.saved.length < length) this.saved.push(0);
    this.cuts.clear();
  }

  get hasMoreToRead(): bool {
    return this.place < this.saved.length;
  }

  read(): f64 {
    return this.hasMoreToRead ? this.saved[this.place++] : 0;
  }

  readLiteral(): i32 {
    const literal = <u32>this.read();
    const vertex = <i32>min<u32>(literal >> 1, this.graph.wholeSize - 1);
    return this.graph.literalOf[vertex] ^ (literal & 1);
  }

  /** Appends a cut's literals to the cuts', and returns its multiplier. */
  readCut(): f64 {
    const multiplier = greater(0, this.read());
    for (let left = <i32>this.read(); left > 0 && this.hasMoreToRead; left--)
      this.cuts.literals.push(this.readLiteral());
    return multiplier;
  }

  wholeLiteral(literal: i32): i32 {
    return 2 * this.graph.roots[literal >> 1] + (literal & 1);
  }

  /** Begins a saved state with the number of cuts, and the cuts. */
  saveCuts(): void {
    const saved = this.saved;
    saved.length = 0;
    saved.push(0);
    for (let c = 0; c < this.cuts.count; c++) {
      const cut = this.cuts.at(c);
      if (cut.multiplier <= 0) continue;
      saved[0]++;
      saved.push(cut.settled);
      saved.push(cut.length);
      for (let k = 0; k < cut.length; k++)
        saved.push(this.wholeLiteral(this.cuts.literalsOf(cut)[k]));
    }
    this.work += 5 * saved.length;
  }

  pushTie(vertex: i32, literal: i32): void {
    this.ties.push(this.graph.roots[vertex]);
    this.ties.push(this.wholeLiteral(literal));
  }
}
