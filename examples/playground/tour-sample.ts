import { type Entry, QuboMatrix } from "icd2s";
import { seededRandom } from "../support/seeded-random";
import { COLOURS, drawDots, drawLines, HEIGHT, type Line, type Point, WIDTH } from "./drawing";
import type { Puzzle } from "./puzzle";

const CITIES = 80;
const MARGIN = 20;
/** Longer than any leg, so that skipping a city never pays. */
const PENALTY = 1500;

/** The variable that is 1 when the tour is in `city` at `step`. */
const visit = (step: number, city: number): number => (step % CITIES) * CITIES + city;

/** The legs' lengths, and PENALTY · (visits − 1)² for every step and every city. */
function* tourEntries(cities: readonly Point[]): Generator<Entry> {
  for (let step = 0; step < CITIES; step++) {
    for (const [city, [x, y]] of cities.entries()) {
      const here = visit(step, city);
      yield [here, here, -2 * PENALTY];
      for (const [other, [toX, toY]] of cities.entries()) {
        if (other !== step) yield [here, visit(other, city), PENALTY];
        if (other === city) continue;
        yield [here, visit(step, other), PENALTY];
        yield [here, visit(step + 1, other), Math.round(Math.hypot(toX - x, toY - y))];
      }
    }
  }
}

/** The shortest round trip through random cities. */
export function tourSample(): Puzzle {
  const random = seededRandom(2);
  const within = (length: number): number => MARGIN + random.below(length - 2 * MARGIN);
  const cities = Array.from({ length: CITIES }, (): Point => [within(WIDTH), within(HEIGHT)]);
  const offset = 2 * CITIES * PENALTY;
  let matrix: QuboMatrix | undefined;

  return {
    name: `Tour of ${CITIES} cities`,
    // Its million terms are not made until they are wanted.
    get problem(): Puzzle["problem"] {
      matrix ??= QuboMatrix.fromEntries(CITIES ** 2, tourEntries(cities), { offset });
      return { matrix };
    },
    measure: "Length",
    caption:
      "A variable for each city at each step. A city that is missed or repeated adds a penalty.",
    draw(pen: CanvasRenderingContext2D, bits: ArrayLike<number>): void {
      const stops = Array.from(bits).flatMap((bit, i) => (bit ? [cities[i % CITIES]] : []));
      const legs = stops.map((stop, k): Line => [stop, stops[(k + 1) % stops.length]]);
      drawLines(pen, legs, COLOURS.blue, 4);
      drawDots(pen, cities, COLOURS.ink, 8);
    },
  };
}
