import type { Arena } from "../../kernel/arena";
import type { Image } from "../../kernel/image";
import { padded, weightArrayType } from "../../kernel/lanes";
import { type Couplings, forEachNeighbour, type WeightArray } from "../../problem/couplings";
import { EdgeList, type SpinGraph } from "../../problem/spin-graph";
import type { Terms } from "../../problem/terms";
import { scatteredIndices } from "../../support/random";
import { inSlices, type Steps } from "../../support/steps";
import type { Partition } from "../sparse/agreement";

const SAMPLED_ROWS = 16;
/** A row is concentrated if its few heaviest couplings hold this share of its sum of squares. */
const LEAST_SHARE = 0.6;
const [MOST_HEAVIEST, HEAVIEST_PER_NEIGHBOUR] = [32, 1 / 8];
/** A coupling is heavy if it exceeds this share of the Euclidean norm of either of its rows. */
const LEAST_HEAVY = 0.1;
/** Clusters are few, so more of their couplings can be kept. */
const LEAST_HEAVY_BETWEEN_CLUSTERS = 0.03;
const WEIGHTS_PER_SLICE = 2 ** 17;

/** A full matrix, wherever it is stored. A coefficient is the stored number times its unit. */
interface FullMatrix {
  readonly stride: number;
  readonly weights: WeightArray;
  readonly weightUnit: number;
  readonly linear: Float64Array;
  readonly linearUnit: number;
}

/**
 * The graph of a full matrix's heavy couplings, if they carry most of its weight. Strongly coupled
 * variables must flip together, which single flips cannot do. Its energies only approximate the
 * matrix's.
 */
export function* backboneOf({ size, linear, couplings }: Terms): Steps<SpinGraph | undefined> {
  if (couplings.kind !== "dense" || !isConcentrated(couplings)) return undefined;
  const { values: weights, scale: weightUnit } = couplings;
  const labels = Uint32Array.from({ length: size + 1 }, (_, i) => i);
  return yield* heavyCouplings(
    { stride: size, weights, weightUnit, linear, linearUnit: 1 },
    { labels, opposed: new Uint8Array(size + 1), leaders: labels },
    LEAST_HEAVY,
  );
}

/** Gives the backbone of the contracted matrix, whose weights sum all couplings, light ones too. */
export function clusterBackbones(
  arena: Arena,
  image: Image,
): (clusters: Partition) => Steps<SpinGraph> {
  const { size, lanes, unit } = image;
  const stride = padded(size);
  const weights = arena.view(weightArrayType(lanes), image.weights, size * stride);
  const linear = arena.doubles(image.linear, size);
  return (clusters) =>
    heavyCouplings(
      { stride, weights, weightUnit: unit, linear, linearUnit: unit },
      clusters,
      LEAST_HEAVY_BETWEEN_CLUSTERS,
    );
}

/** The partition covers the anchor too, whose cluster is the last. All couplings to that are kept. */
function* heavyCouplings(
  matrix: FullMatrix,
  partition: Partition,
  share: number,
): Steps<SpinGraph> {
  const { labels, opposed, leaders } = partition;
  const [size, last] = [labels.length - 1, leaders.length - 1];
  const signs = Int8Array.from(opposed, (bit) => 1 - 2 * bit);
  const order = labels.map((_, i) => i).sort((i, j) => labels[i] - labels[j]);
  const [sums, row, thresholds] = [size, last + 1, last].map((length) => new Float64Array(length));
  const kept: number[] = [];

  const endCluster = (own: number): void => {
    row[own] = 0;
    thresholds[own] = share * normOf(row.subarray(0, last));
    for (let k = 0; k < own; k++) {
      if (Math.abs(row[k]) > Math.min(thresholds[own], thresholds[k])) kept.push(own, k, row[k]);
    }
    if (row[last] !== 0) kept.push(own, last, row[last]);
    row.fill(0);
  };
  const addVariables = (from: number, to: number): void => {
    for (let place = from; place < to && labels[order[place]] < last; place++) {
      const i = order[place];
      const rowSum = addRow(sums, matrix.weights, i * matrix.stride, signs[i]);
      row[last] +=
        (signs[i] * (2 * matrix.linearUnit * matrix.linear[i] + matrix.weightUnit * rowSum)) / 4;
      if (labels[order[place + 1]] === labels[i]) continue;
      for (let j = 0; j < size; j++) row[labels[j]] += (signs[j] * sums[j] * matrix.weightUnit) / 4;
      sums.fill(0);
      endCluster(labels[i]);
    }
  };
  yield* inSlices(size, addVariables, Math.ceil(WEIGHTS_PER_SLICE / size));
  const edges = new EdgeList(last + 1, kept.length / 3, 0);
  for (let k = 0; k < kept.length; k += 3) edges.add(kept[k], kept[k + 1], kept[k + 2]);
  return yield* edges.build();
}

/** Returns the row's own sum. */
function addRow(sums: Float64Array, weights: WeightArray, start: number, sign: number): number {
  let total = 0;
  for (let j = 0; j < sums.length; j++) {
    sums[j] += sign * weights[start + j];
    total += weights[start + j];
  }
  return total;
}

/** The Euclidean norm, scaled so that the squares neither overflow nor underflow. */
function normOf(values: Float64Array): number {
  let [largest, squares] = [Number.MIN_VALUE, 0];
  for (let k = 0; k < values.length; k++)
    if (Math.abs(values[k]) > largest) largest = Math.abs(values[k]);
  for (let k = 0; k < values.length; k++) squares += (values[k] / largest) ** 2;
  return largest * Math.sqrt(squares);
}

/** Whether the rows are concentrated, judged from a sample. */
function isConcentrated(couplings: Couplings): boolean {
  const { size, scale, largest, rowMagnitudes } = couplings;
  // A row's sum of squares is at least sum² / size, which here is too much for its heaviest
  // couplings to hold.
  if (rowMagnitudes.every((sum) => LEAST_SHARE * (sum / largest) ** 2 > MOST_HEAVIEST * size))
    return false;
  let shares = 0;
  for (const i of scatteredIndices(SAMPLED_ROWS, size)) {
    const heaviest = new Float64Array(MOST_HEAVIEST);
    let [neighbours, squares] = [0, 0];
    forEachNeighbour(couplings, i, (_, weight) => {
      const square = (weight / scale / largest) ** 2;
      neighbours++;
      squares += square;
      if (square <= heaviest[0]) return;
      let place = 0;
      for (; place + 1 < MOST_HEAVIEST && heaviest[place + 1] < square; place++)
        heaviest[place] = heaviest[place + 1];
      heaviest[place] = square;
    });
    const counted = heaviest.subarray(-Math.ceil(HEAVIEST_PER_NEIGHBOUR * neighbours));
    shares += counted.reduce((sum, square) => sum + square) / squares || 0;
  }
  return shares >= LEAST_SHARE * SAMPLED_ROWS;
}
