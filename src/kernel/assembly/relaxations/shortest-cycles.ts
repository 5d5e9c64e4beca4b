// Finds odd-cycle inequalities that the point breaks. A step from one literal to another is as long as
// the point is far from making them equal, so a path of length below 1 from a literal to its opposite
// is such an inequality. Both halves of that path come from one run of Dijkstra's algorithm.
import { NONE } from "../../constants";
import { Cycles } from "./cycles";
import { ContractedGraph } from "./relaxation";

const HUB_DEGREE: i32 = 32;
const BROKEN_BELOW: f64 = 0.98;
/** Each step is this much longer, so that of equally broken cycles the short ones are found. */
const LEAST_STEP: f64 = 0.002;

/** Fields join the anchor to many vertices. Paths then do not pass through it, as each search would spread over the whole graph. */
function hubOf(graph: ContractedGraph): i32 {
  const anchor = graph.size - 1;
  return graph.rowStart[anchor + 1] - graph.rowStart[anchor] >= HUB_DEGREE ? anchor : NONE;
}

export function addCyclesThroughHub(own: Cycles): void {
  if (hubOf(own.graph) !== NONE) addCyclesThrough(own, own.graph.size - 1);
}

/** Adds the most broken cycle through a vertex. From the hub it adds one for every vertex. */
function addCyclesThrough(own: Cycles, source: i32): void {
  const graph = own.graph;
  const distances = own.distances;
  const hub = hubOf(graph);
  let shortest = BROKEN_BELOW;
  let meeting = NONE;
  own.queue.clear();
  reach(own, 2 * source, NONE, 0);
  while (own.queue.length > 0 && 2 * own.queue.keys[0] < shortest) {
    const distance = own.queue.keys[0];
    const literal = own.queue.pop();
    const i = literal >> 1;
    if (distance > distances[literal] || (i === hub && i !== source)) continue;
    for (let k = graph.rowStart[i]; k < graph.rowStart[i + 1]; k++) {
      const value = own.values[own.edgeOf[k]];
      for (let opposed = 0; opposed < 2; opposed++) {
        const next = 2 * graph.columns[k] + ((literal & 1) ^ opposed);
        const length = distance + LEAST_STEP + (opposed ? 1 + value : 1 - value) / 2;
        if (!(length < distances[next] && length < shortest)) continue;
        reach(own, next, literal, length);
        if (source === hub || length + distances[next ^ 1] >= shortest) continue;
        shortest = length + distances[next ^ 1];
        meeting = next;
      }
    }
    own.work += 50 + 10 * (graph.rowStart[i + 1] - graph.rowStart[i]);
  }
  if (meeting !== NONE) addCycleAt(own, meeting);
  for (let k = 0; source === hub && k < own.reached.length; k++) {
    const literal = own.reached[k];
    const isBroken = distances[literal] + distances[literal ^ 1] < shortest;
    if (isBroken && !own.isCovered[literal >> 1]) addCycleAt(own, literal);
  }
  while (own.reached.length > 0) distances[own.reached.pop()] = Infinity;
}

function reach(own: Cycles, literal: i32, predecessor: i32, distance: f64): void {
  if (own.distances[literal] === Infinity) own.reached.push(literal);
  own.distances[literal] = distance;
  own.predecessors[literal] = predecessor;
  own.queue.push(distance, literal);
}

/** Joins the paths to a literal and to its opposite, from where they part. */
function addCycleAt(own: Cycles, meeting: i32): void {
  const literals = own.cuts.literals;
  const predecessors = own.predecessors;
  let fork = meeting;
  for (let other = meeting ^ 1; fork !== other; ) {
    if (own.distances[fork] > own.distances[other]) fork = predecessors[fork];
    else other = predecessors[other];
  }
  const start = literals.length;
  for (let at = meeting; at !== fork; at = predecessors[at]) literals.push(at);
  literals.push(fork);
  for (let a = start, b = literals.length - 1; a < b; a++, b--) {
    const first = literals[a];
    literals[a] = literals[b];
    literals[b] = first;
  }
  for (let at = meeting ^ 1; at !== fork; at = predecessors[at]) literals.push(at ^ 1);
  own.work += 30 * (literals.length - start);
  if (!own.addCut(start, 0)) return;
  for (let k = start; k < literals.length; k++) own.isCovered[literals[k] >> 1] = 1;
}

/** Searches from random vertices that no new cut covers, until `sources` are drawn or the work is reached. Returns those left. */
export function addCycles(own: Cycles, sources: i32, workLimit: f64): i32 {
  let left = sources;
  for (; left > 0 && own.work < workLimit; left--) {
    const source = own.below(own.graph.size - 1);
    if (!own.isCovered[source]) addCyclesThrough(own, source);
  }
  return left;
}
