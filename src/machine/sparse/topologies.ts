import { CHECKED_APART, check, checkOptions, integerRule, isArrayLike } from "../../support/checks";
import { badValue } from "../../support/errors";
import { checkedEdges, type Edge, type HardwareGraph } from "./hardware-graph";

/** The parts of a device that do not work. */
export interface Defects {
  /** Nodes that lose all their edges. Default none. */
  deadQubits?: ArrayLike<number>;
  /** Edges to leave out, either way round. Default none. */
  deadCouplers?: Iterable<Edge>;
}

type Couple = (a: number, b: number) => void;

/** D-Wave's Chimera graph of m × m cells of 8 qubits, numbered as in dwave-networkx. */
export function chimeraGraph(m: number, defects: Defects = {}): HardwareGraph {
  check("m", m, integerRule(1, 128));
  return graphOf(8 * m * m, defects, (couple) => {
    for (const [row, column, k] of indices(m, m, 4)) {
      const cell = 8 * (row * m + column);
      for (let other = 4; other < 8; other++) couple(cell + k, cell + other);
      if (row + 1 < m) couple(cell + k, cell + 8 * m + k);
      if (column + 1 < m) couple(cell + 4 + k, cell + 12 + k);
    }
  });
}

/** Where the first qubit of a vertical and of a horizontal track begins, for each 4 tracks of 12. */
const PEGASUS_SHIFTS = [
  [2, 10, 6],
  [6, 2, 10],
];

/** The Pegasus graph of D-Wave's Advantage, for which m is 16, numbered as in dwave-networkx. */
export function pegasusGraph(m: number, defects: Defects = {}): HardwareGraph {
  check("m", m, integerRule(2, 64));
  // A qubit lies along a track, and crosses 12 tracks of the other direction.
  const [tracks, length] = [12 * m, m - 1];
  const qubit = (direction: number, track: number, place: number): number =>
    (direction * tracks + track) * length + place;
  const shift = (direction: number, track: number): number =>
    PEGASUS_SHIFTS[direction][(track % 12) >> 2];
  return graphOf(2 * tracks * length, defects, (couple) => {
    for (const [direction, track, place] of indices(2, tracks, length)) {
      // Nothing crosses the outermost tracks, so the chip leaves them out.
      if (track < 2 || track >= tracks - 2) continue;
      const own = qubit(direction, track, place);
      if (place + 1 < length) couple(own, own + 1);
      if (track % 2 === 0) couple(own, own + length);
      for (let step = 0; step < 12 && direction === 0; step++) {
        const crossed = 12 * place + shift(0, track) + step;
        const placeThere = Math.floor((track - shift(1, crossed)) / 12);
        if (placeThere >= 0 && placeThere < length) couple(own, qubit(1, crossed, placeThere));
      }
    }
  });
}

/** The Zephyr graph of D-Wave's Advantage2, for which m is 12, numbered as in dwave-networkx. */
export function zephyrGraph(m: number, defects: Defects = {}): HardwareGraph {
  check("m", m, integerRule(1, 48));
  // Along a track, a qubit begins at each of 2m bands of 4 tracks, and crosses that band and the next.
  const [tracks, starts] = [4 * (2 * m + 1), 2 * m];
  const qubit = (direction: number, track: number, start: number): number =>
    (direction * tracks + track) * starts + (start % 2) * m + (start >> 1);
  return graphOf(2 * tracks * starts, defects, (couple) => {
    for (const [direction, track, start] of indices(2, tracks, starts)) {
      const own = qubit(direction, track, start);
      for (const next of [start + 1, start + 2]) {
        if (next < starts) couple(own, qubit(direction, track, next));
      }
      for (let step = 0; step < 8 && direction === 0; step++) {
        for (const there of [(track >> 2) - 1, track >> 2]) {
          if (there >= 0 && there < starts) couple(own, qubit(1, 4 * start + step, there));
        }
      }
    }
  });
}

/** The king's graph of Hitachi's annealers: side × side sites, row by row, with 8 neighbours each. */
export function kingsGraph(side: number, defects: Defects = {}): HardwareGraph {
  check("side", side, integerRule(2, 512));
  return graphOf(side * side, defects, (couple) => {
    for (let site = 0; site < side * side; site++) {
      const column = site % side;
      if (column + 1 < side) couple(site, site + 1);
      if (site + side >= side * side) continue;
      for (const step of [-1, 0, 1]) {
        if (column + step >= 0 && column + step < side) couple(site, site + side + step);
      }
    }
  });
}

function graphOf(size: number, defects: Defects, build: (couple: Couple) => void): HardwareGraph {
  checkOptions("defects", defects, { deadQubits: CHECKED_APART, deadCouplers: CHECKED_APART });
  const { deadQubits = [], deadCouplers = [] } = defects;
  if (!isArrayLike(deadQubits)) {
    throw badValue("INVALID_OPTION", "defects.deadQubits", deadQubits, "an array of nodes");
  }
  const dead = new Set(Array.from(deadQubits));
  Array.from(deadQubits).forEach((node, k) => {
    check(`defects.deadQubits[${k}]`, node, integerRule(0, size - 1), "INVALID_OPTION");
  });
  const keyOf = ([a, b]: Edge): number => Math.min(a, b) * size + Math.max(a, b);
  const cut = new Set(checkedEdges("defects.deadCouplers", deadCouplers, size).map(keyOf));
  const edges: Edge[] = [];
  build((a, b) => {
    const edge: Edge = a < b ? [a, b] : [b, a];
    if (!dead.has(a) && !dead.has(b) && !cut.has(keyOf(edge))) edges.push(edge);
  });
  return { size, edges };
}

function* indices(first: number, second: number, third: number): Generator<number[]> {
  for (let a = 0; a < first; a++) {
    for (let b = 0; b < second; b++) for (let c = 0; c < third; c++) yield [a, b, c];
  }
}
