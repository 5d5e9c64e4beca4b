// Made-up customers in a few neighbourhoods. Place 0 is the depot.
import { seededRandom } from "../../../support/seeded-random";

const CUSTOMERS = 150;
const random = seededRandom(5);
const anywhere = (): [number, number] => [1500 * random.unit(), 950 * random.unit()];
const centres = Array.from({ length: 9 }, anywhere);

export const customers: number[] = Array.from({ length: CUSTOMERS }, (_, k) => k + 1);
export const parcels: number[] = [0, ...customers.map(() => 1 + random.below(9))];
export const places: [number, number][] = [
  [750, 475],
  ...customers.map((): [number, number] => {
    const [[x, y], [nearX, nearY]] = [anywhere(), centres[random.below(centres.length)]];
    const pull = 0.6 * random.unit() ** 2;
    return [x + pull * (nearX - x), y + pull * (nearY - y)];
  }),
];

export function distance(a: number, b: number): number {
  return Math.round(Math.hypot(places[a][0] - places[b][0], places[a][1] - places[b][1]));
}
