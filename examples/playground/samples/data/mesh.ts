// A shaken grid. Its diagonals close triangles, of which no cut takes every edge.
import { seededRandom } from "../../../support/seeded-random";

const [COLUMNS, ROWS, DIAGONAL_SHARE] = [36, 23, 0.6];
const random = seededRandom(1);

export const places: [number, number][] = [];
export const edges: [number, number][] = [];
for (let i = 0; i < COLUMNS * ROWS; i++) {
  const [column, row] = [i % COLUMNS, Math.floor(i / COLUMNS)];
  places.push([column + 0.5 * random.unit(), row + 0.5 * random.unit()]);
  if (column > 0) edges.push([i - 1, i]);
  if (row > 0) edges.push([i - COLUMNS, i]);
  if (column === 0 || row === 0) continue;
  if (random.unit() < DIAGONAL_SHARE) edges.push([i - COLUMNS - 1, i]);
  if (random.unit() < DIAGONAL_SHARE) edges.push([i - COLUMNS, i - 1]);
}
