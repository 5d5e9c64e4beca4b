import fc from "fast-check";
import { expect, it } from "vitest";
import { highest, ranked, valueAtRank } from "../../src/search/ranking";

// Few values, so that ties are common.
const scoreLists = fc.array(fc.integer({ min: -5, max: 5 }), { maxLength: 60, size: "max" });

it("ranks as a stable sort would, and leaves the scores alone", () => {
  fc.assert(
    fc.property(scoreLists, fc.nat(70), (list, count) => {
      const scores = Float64Array.from(list);
      const top = [...list.keys()].sort((a, b) => list[b] - list[a]).slice(0, count);
      expect([...ranked(scores, count)]).toEqual(top);
      expect([...highest(scores, count)]).toEqual(top.toSorted((a, b) => a - b));
      expect([...scores]).toEqual(list);
    }),
  );
});

it("finds the value at every rank", () => {
  fc.assert(
    fc.property(scoreLists, (list) => {
      const found = list.map((_, rank) => valueAtRank(Float64Array.from(list), rank));
      expect(found).toEqual(list.toSorted((a, b) => a - b));
    }),
  );
});
