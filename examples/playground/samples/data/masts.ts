// Made-up radio masts. Two interfere if they stand close together.
import { seededRandom } from "../../../support/seeded-random";

const [COLUMNS, ROWS, REACH] = [16, 10, 1.75];
const random = seededRandom(6);

export const places: [number, number][] = Array.from({ length: COLUMNS * ROWS }, (_, k) => [
  (k % COLUMNS) + 0.7 * random.unit(),
  Math.floor(k / COLUMNS) + 0.7 * random.unit(),
]);
export const edges: [number, number][] = places.flatMap(([x, y], a) =>
  places.flatMap(([toX, toY], b): [number, number][] =>
    a < b && Math.hypot(toX - x, toY - y) < REACH ? [[a, b]] : [],
  ),
);
