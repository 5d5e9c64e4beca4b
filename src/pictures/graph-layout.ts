// Stress minimisation by stochastic gradient descent: Zheng, Pawar and Goodman, 2019.
import { Random } from "../support/random";
import type { Point } from "./svg";

export type Edge = readonly [number, number];

const PASSES = 20;
const LAST_STEP = 0.05;

/** Places nodes so that their distances are near those along the edges. It takes time in step with size². */
export function stressLayout(size: number, edges: readonly Edge[]): Point[] {
  const hops = hopCounts(size, edges);
  const widest = hops.reduce((most, count) => Math.max(most, count), 0) + 1;
  const random = new Random(1);
  const [xs, ys] = [0, 1].map(() => Float64Array.from({ length: size }, () => random.fraction()));
  const order = Array.from({ length: size }, (_, node) => node);
  for (let pass = 0; pass < PASSES; pass++) {
    const step = widest ** 2 * (LAST_STEP / widest ** 2) ** (pass / (PASSES - 1));
    for (let k = size - 1; k > 0; k--) {
      const other = random.below(k + 1);
      [order[k], order[other]] = [order[other], order[k]];
    }
    for (const [k, a] of order.entries()) {
      for (let other = 0; other < k; other++) {
        const b = order[other];
        // Parts that are not connected keep a little more than the widest distance.
        const wanted = hops[a * size + b] || widest;
        const [dx, dy] = [xs[a] - xs[b], ys[a] - ys[b]];
        const distance = Math.sqrt(dx * dx + dy * dy) || 1;
        const pull = (Math.min(1, step / wanted ** 2) * (distance - wanted)) / (2 * distance);
        xs[a] -= pull * dx;
        ys[a] -= pull * dy;
        xs[b] += pull * dx;
        ys[b] += pull * dy;
      }
    }
  }
  return Array.from(xs, (x, node) => [x, ys[node]]);
}

/** The length of the shortest path between each two nodes, or 0 if there is none. */
function hopCounts(size: number, edges: readonly Edge[]): Uint16Array {
  const neighbours = Array.from({ length: size }, (): number[] => []);
  for (const [a, b] of edges) {
    neighbours[a].push(b);
    neighbours[b].push(a);
  }
  const hops = new Uint16Array(size * size);
  for (let source = 0; source < size; source++) {
    const row = hops.subarray(source * size, (source + 1) * size);
    const queue = [source];
    for (const node of queue) {
      for (const next of neighbours[node]) {
        if (next === source || row[next] > 0) continue;
        row[next] = row[node] + 1;
        queue.push(next);
      }
    }
  }
  return hops;
}

/** Places nodes on a circle, with those of one group side by side. */
export function ringLayout(groups: readonly number[]): Point[] {
  const points: Point[] = new Array(groups.length);
  const order = [...groups.keys()].sort((a, b) => groups[a] - groups[b]);
  for (const [place, node] of order.entries()) {
    const angle = (2 * Math.PI * place) / order.length;
    points[node] = [Math.sin(angle), Math.cos(angle)];
  }
  return points;
}
