// A made-up ward: four weeks, and the days that each nurse would like to have off.
import { seededRandom } from "../../../support/seeded-random";

const random = seededRandom(4);

export const nurses: string[] = Array.from("ABCDEFGHIJKL", (letter) => `Nurse ${letter}`);
export const days: number[] = Array.from({ length: 28 }, (_, day) => day);
export const needed = [
  ["early", 3],
  ["late", 3],
  ["night", 2],
] as const;
export const wishes: number[][] = nurses.map(() => days.filter(() => random.unit() < 0.33));
