import { describe, expect, it } from "vitest";
import { BlockPicker } from "../../src/search/block-picker";
import { plantedTorus } from "../support/graphs";

const { couplings } = plantedTorus(10, 1).model.terms;
const scores = Float64Array.from({ length: 100 }, (_, i) => (i * 37) % 100);

describe("the block picker", () => {
  it("hands out every variable once, by falling score, and then starts again", () => {
    const picker = new BlockPicker(couplings, scores);
    const lowest = [1, 2, 3, 4, 5].map(() =>
      Math.min(...Array.from(picker.take(30, false), (i) => scores[i])),
    );
    expect(lowest).toEqual([70, 40, 10, 0, 70]);
  });

  it("grows a connected block around the top scorer", () => {
    const block = new BlockPicker(couplings, scores).take(5, true);
    expect(block).toHaveLength(5);
    expect(block).toContain(scores.indexOf(99));
  });
});
