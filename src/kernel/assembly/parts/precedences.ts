import { NONE } from "../../constants";
import { greater } from "../constrained/numbers";
import { Flags, Indices, Reals, record, vector } from "../constrained/vector";

/**
 * The arcs into each node, or those out of it, with the longest paths along them. An arc that is not
 * in use leads to one extra node, whose path is −∞.
 */
@unmanaged
export class Arcs {
  first: Indices;
  other: Indices;
  lag: Reals;
  /** The length of the path that has no arc. */
  base: Reals;
  longest: Reals;

  /** With a copy of the arcs, as the search changes them. */
  static create(nodes: i32, first: Indices, other: Indices, lag: Reals): Arcs {
    const arcs = record<Arcs>();
    arcs.first = first;
    arcs.other = vector<i32>(first[nodes]).copy(other, first[nodes]);
    arcs.lag = vector<f64>(first[nodes]).copy(lag, first[nodes]);
    arcs.longest = vector<f64>(nodes + 1).fill(-Infinity, nodes + 1);
    return arcs;
  }

  @inline along(arc: i32): f64 {
    return this.longest[this.other[arc]] + this.lag[arc];
  }

  @inline longestWithout(node: i32, skipped: i32): f64 {
    let length = this.base[node];
    for (let arc = this.first[node], end = this.first[node + 1]; arc < end; arc++)
      if (arc !== skipped) length = greater(length, this.along(arc));
    return length;
  }

  /** Works out the paths of the nodes in `order`, from `from` on by `step` until `end`. */
  update(order: Indices, from: i32, end: i32, step: i32): void {
    const first = this.first;
    const other = this.other;
    const lag = this.lag;
    const base = this.base;
    const longest = this.longest;
    for (let rank = from; rank !== end; rank += step) {
      const node = order[rank];
      let length = base[node];
      for (let arc = first[node], last = first[node + 1]; arc < last; arc++)
        length = greater(length, longest[other[arc]] + lag[arc]);
      longest[node] = length;
    }
  }
}

/** A topological order of the nodes, which is mended after each move. */
@unmanaged
export class NodeOrder {
  nodeAt: Indices;
  rankOf: Indices;
  isReached: Flags;
  reached: Indices;

  static create(nodes: i32): NodeOrder {
    const order = record<NodeOrder>();
    order.nodeAt = vector<i32>(nodes);
    order.rankOf = vector<i32>(nodes + 1).fill(NONE, nodes + 1);
    order.isReached = vector<bool>(nodes + 1).fill(false, nodes + 1);
    order.reached = vector<i32>(nodes);
    return order;
  }

  /**
   * Moves `node` just past `target`, together with the nodes between them that depend on it by `arcs`.
   * Returns false, and changes nothing, if `target` is one of those: the arcs then have a cycle.
   */
  movePast(node: i32, target: i32, arcs: Arcs): bool {
    const from = this.rankOf[node];
    const step = this.rankOf[target] > from ? 1 : -1;
    const end = this.rankOf[target] + step;
    const isReached = this.isReached;
    let count = 0;
    for (let rank = from; rank !== end; rank += step) {
      const at = this.nodeAt[rank];
      let depends = at === node;
      for (let arc = arcs.first[at], last = arcs.first[at + 1]; arc < last; arc++)
        depends = depends || isReached[arcs.other[arc]];
      isReached[at] = depends;
      if (depends) this.reached[count++] = at;
    }
    const isAcyclic = !isReached[target];
    let free = from;
    for (let rank = from; rank !== end && isAcyclic; rank += step) {
      if (isReached[this.nodeAt[rank]]) continue;
      this.place(this.nodeAt[rank], free);
      free += step;
    }
    for (let k = 0; k < count; k++) {
      isReached[this.reached[k]] = false;
      if (isAcyclic) this.place(this.reached[k], free + k * step);
    }
    return isAcyclic;
  }

  @inline place(node: i32, rank: i32): void {
    this.nodeAt[rank] = node;
    this.rankOf[node] = rank;
  }
}
