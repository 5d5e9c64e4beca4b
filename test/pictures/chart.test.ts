import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { linearAxis, logAxis } from "../../src/pictures/axes";
import { plotSvg } from "../../src/pictures/chart";

const labels = (axis) => axis.ticks.map(({ label }) => label);
const falling = {
  name: "ours",
  points: [
    [0.01, 10],
    [0.1, 5],
    [1, 0],
  ],
};

describe("axes", () => {
  it("label round values", () => {
    expect(labels(linearAxis(0.1, 0.58))).toEqual(["0.1", "0.2", "0.3", "0.4", "0.5", "0.6"]);
    expect(labels(logAxis(0.03, 7))).toEqual(["0.01", "0.1", "1", "10"]);
  });

  it("label large values in full, and whole values with whole numbers", () => {
    expect(labels(linearAxis(1234567890, 1234567892, { isWhole: true }))).toEqual([
      "1,234,567,890",
      "1,234,567,891",
      "1,234,567,892",
    ]);
  });

  it("hold any range, with labels that differ", () => {
    const value = fc.oneof(
      fc.integer(),
      fc.integer().map((n) => n / 1e7),
      fc.constant(1e300),
    );
    fc.assert(
      fc.property(value, value, (a, b) => {
        const axis = linearAxis(Math.min(a, b), Math.max(a, b));
        for (const end of [a, b]) expect(Math.abs(axis.fractionOf(end) - 0.5)).toBeLessThan(0.501);
        expect(new Set(labels(axis)).size).toBe(axis.ticks.length);
        expect(axis.ticks.length).toBeLessThan(10);
      }),
    );
  });
});

describe("plotSvg", () => {
  it("draws a staircase, with even steps on a log axis", () => {
    expect(plotSvg([falling], { title: "", logTime: true })).toContain("M60 48H398V204H736V360");
  });

  it("names several series and the reference", () => {
    const reference = { name: "best known", value: -2 };
    const svg = plotSvg([falling, { name: "theirs", points: [[0, 7]] }], { title: "", reference });
    for (const name of ["ours", "theirs", "best known", "-2"]) expect(svg).toContain(`>${name}<`);
  });

  it.each([[[]], [[[0, 0]]], [[[1, -5]]]])("draws the points %j", (points) => {
    for (const logTime of [false, true]) {
      expect(plotSvg([{ name: "", points }], { title: "", logTime })).not.toMatch(/NaN|Infinity/);
    }
  });

  it("keeps text as text", () => {
    const name = '<b x="1">&\u0007';
    const svg = plotSvg([falling, { ...falling, name }], { title: name, valueLabel: name });
    expect(svg).not.toContain("<b");
    expect(svg).toContain("&#60;b x=&#34;1&#34;&#62;&#38;\ufffd");
  });
});
