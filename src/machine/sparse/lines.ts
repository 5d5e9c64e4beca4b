import type { Adjacency, Chain } from "./hardware-graph";

/** With more neighbours than this, single nodes touch enough of each other. */
const MOST_DEGREE = 32;

/**
 * Cuts the working nodes into paths that cross many others, of which a clique's chains are made.
 * In D-Wave's graphs these are the rows and columns of qubits, however the nodes are numbered.
 */
export function linesOf(graph: Adjacency): Chain[] {
  const width = widthAsKingsGraph(graph);
  return width ? wovenLines(graph, width) : straightLines(graph);
}

function straightLines(graph: Adjacency): Chain[] {
  const onward = graph.map((): number[] => []);
  const [nextToA, nextToB] = [0, 1].map(() => new Int32Array(graph.length).fill(-1));
  /** Couplers between crossing or parallel qubits lie on many short cycles; those along a line do not. */
  const isAlongLine = (a: number, b: number): boolean => {
    for (const c of graph[b]) nextToB[c] = b;
    let [triangles, squares] = [0, 0];
    for (const c of graph[a]) {
      if (nextToB[c] === b) triangles++;
      else if (c !== b) {
        for (const d of graph[c]) if (d !== a && nextToB[d] === b && nextToA[d] !== a) squares++;
      }
      if (triangles > 1 || squares > 1) return false;
    }
    return true;
  };
  for (const [a, neighbours] of graph.entries()) {
    if (neighbours.length > MOST_DEGREE) continue;
    for (const c of neighbours) nextToA[c] = a;
    onward[a] = neighbours.filter((b) => isAlongLine(a, b));
  }

  const working = [...graph.keys()].filter((node) => graph[node].length > 0);
  // No lattice has longer lines. In any other graph, a path would wander on through every node.
  const longest = Math.ceil(Math.sqrt(working.length) / 2);
  const isTaken = new Uint8Array(graph.length);
  const lines: number[][] = [];
  for (const start of [...working.filter((node) => onward[node].length < 2), ...working]) {
    const line: number[] = [];
    let node: number | undefined = start;
    for (; node !== undefined && !isTaken[node] && line.length < longest; ) {
      isTaken[node] = 1;
      line.push(node);
      node = onward[node].find((next) => !isTaken[next]);
    }
    if (line.length > 0) lines.push(line);
  }
  return lines;
}

/** The sites in a row, if the graph is part of a king's graph that is numbered row by row. */
function widthAsKingsGraph(graph: Adjacency): number | undefined {
  const steps = new Set<number>();
  for (const [a, neighbours] of graph.entries()) {
    for (const b of neighbours) if (b > a) steps.add(b - a);
    if (steps.size > 4) return undefined;
  }
  const width = Math.max(...steps) - 1;
  return width > 2 && [1, width - 1, width].every((step) => steps.has(step)) ? width : undefined;
}

/** Lanes that change places with a neighbour at every row, so that each passes all the others. */
function wovenLines(graph: Adjacency, width: number): Chain[] {
  const rows = Math.ceil(graph.length / width);
  const lanes = Math.min(width, rows);
  const lines: number[][] = [];
  for (let lane = 0; lane < lanes; lane++) {
    let line: number[] = [];
    for (let row = 0, column = lane; row < rows; row++) {
      const node = row * width + column;
      if (graph[node]?.length > 0) {
        if (!graph[node].includes(line[line.length - 1])) {
          line = [];
          lines.push(line);
        }
        line.push(node);
      }
      column = Math.max(0, Math.min(lanes - 1, column + ((row + column) % 2 ? -1 : 1)));
    }
  }
  return lines;
}
