import { type Entry, QuboMatrix } from "icd2s";
import { edges, places } from "./data/mesh";

// x[i] + x[j] − 2·x[i]·x[j] is 1 if the ends differ, and else 0.
const entries = edges.flatMap(([i, j]): Entry[] => [
  [i, i, 1],
  [j, j, 1],
  [i, j, -2],
]);
export const matrix = QuboMatrix.fromEntries(places.length, entries);
