import { QuboMatrix } from "icd2s";
import { expect, it } from "vitest";
import { couplingsAmong } from "../../src/problem/sub-couplings";
import { complete } from "../../src/support/steps";

it("gives the couplings among some variables as building them anew would", () => {
  const entries = Array.from({ length: 600 }, (_, k) => [
    k % 200,
    (7 * k + 3 + (k >> 6)) % 200,
    (k % 11) - 5,
  ]);
  const placeOf = Int32Array.from({ length: 200 }, (_, i) =>
    i % 10 === 0 ? -1 : i - Math.ceil(i / 10),
  );
  const kept = entries
    .map(([i, j, weight]) => [placeOf[i], placeOf[j], weight])
    .filter(([i, j]) => i >= 0 && j >= 0);
  const { couplings } = QuboMatrix.fromEntries(200, entries).terms;
  expect(complete(couplingsAmong(couplings, placeOf, 180))).toEqual(
    QuboMatrix.fromEntries(180, kept).terms.couplings,
  );
});
