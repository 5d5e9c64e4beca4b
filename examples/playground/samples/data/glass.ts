// Every pair of spins is coupled at random, by −1 or +1.
import type { Entry } from "icd2s";
import { seededRandom } from "../../../support/seeded-random";

const random = seededRandom(7);

export const size: number = 70;
export const couplings: Entry[] = [];
for (let i = 0; i < size; i++)
  for (let j = i + 1; j < size; j++) couplings.push([i, j, 2 * random.below(2) - 1]);
