import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { Model, max } from "../../src";
import { readProblem } from "../../src/formats";
import { stressLayout } from "../../src/pictures/graph-layout";
import { History } from "../../src/pictures/history";
import { pictureOf } from "../../src/pictures/picture-of";
import { run } from "../cli/run";
import { GRAPH, ROUTES, TOUR, WINDOWS } from "../formats/routing-samples";
import { lines } from "../formats/samples";
import { temporaryFolder } from "../support/folder";
import { randomRows } from "../support/problems";

const { at, saved } = temporaryFolder();
const all = (svg, pattern) => Array.from(svg.matchAll(pattern), ([, found]) => found);
const labels = (svg) => all(svg, />([^<]*)<\/text>/g);
const titles = (svg) => all(svg, /<title>([^<]*)/g);

async function drawn(text, values) {
  const problem = await readProblem(text);
  return pictureOf(problem)(values && problem.model.evaluate(values), 600);
}

function shop(saw = "saw") {
  const model = new Model();
  const [a, b, c] = ["job 1 cut", "job 2 cut", "job 1 dry"].map((name) =>
    model.interval(name, { duration: 5 }),
  );
  const spare = model.interval("spare", { duration: 1, optional: true });
  model.noOverlap(saw, [a, b, spare]).minimize(max([a.end, b.end, c.end]));
  return JSON.stringify(model);
}

function roster(night = "night") {
  const model = new Model();
  model.oneOfs("shift", [2, 2], ["day", night]);
  return JSON.stringify(model);
}

describe("a history", () => {
  const plotted = (moments) => {
    const history = new History();
    for (const [k, moment] of moments.entries())
      history.add({ elapsedMs: 1000 * (k + 1), feasible: true, ...moment });
    return history.plot({ title: "" });
  };

  it("marks each feasible gain with its source", () => {
    const svg = plotted([
      { value: 1, source: "greedy", feasible: false },
      { value: 9, source: "tabu" },
      { value: 9 },
      { value: 7, source: "machine" },
    ]);
    expect(titles(svg).slice(1)).toEqual(["tabu: 9 at 2.000 s", "machine: 7 at 4.000 s"]);
    expect(labels(svg)).not.toContain("bound");
  });

  it("shows the bound closing in, until it meets the best value", () => {
    const svg = plotted([-Infinity, 90, 95, 100].map((bound) => ({ value: 100, bound })));
    const [best, bound] = all(svg, /d="(M[^"]*H[^"]*V[^"]*)"/g).map((d) => all(d, /[V ]([\d.]+)/g));
    expect(bound.map(Number)).toEqual([360, 204, 48, 48]);
    expect(best).toEqual(["48", "48"]);
  });

  it("draws no more symbols than can be told apart", () => {
    const gains = Array.from({ length: 20_000 }, (_, k) => ({ value: -k, source: "machine" }));
    expect(titles(plotted(gains)).length).toBeLessThan(1000);
  });

  it("names a bound that is too far away to draw", () => {
    const svg = plotted([100, 99].map((value) => ({ value, bound: -5000 })));
    expect(labels(svg)).toEqual(expect.arrayContaining(["99", "bound, off the scale at -5,000"]));
  });

  it("leaves a poor first guess out of view", () => {
    const svg = plotted([9000, 14, 12, 10].map((value) => ({ value, source: "tabu" })));
    expect(titles(svg)).toHaveLength(1 + 3);
    expect(labels(svg)).toContain("13");
  });
});

describe("pictures", () => {
  const dots = (svg) =>
    Array.from(svg.matchAll(/cx="(.*?)" cy="(.*?)"/g), ([, x, y]) => [Number(x), Number(y)]);

  it("draw a route from the depot through its stops, in order", async () => {
    const svg = await drawn(ROUTES, { "routes[0]": [4, 2], "routes[1]": [], "routes[2]": [3] });
    const [two, three, four] = dots(svg).map((dot) => dot.join(" "));
    expect(all(svg, /d="M[^"L]*L([^"]*)Z"/g)).toEqual([`${four}L${two}`, three]);
  });

  it("put north at the top and east on the right, whichever a file gives first", async () => {
    for (const [type, points] of [
      ["EUC_2D", "1 0 0 | 2 0 9 | 3 9 0"],
      ["GEO", "1 0 0 | 2 9 0 | 3 0 9"],
    ]) {
      const header = `TYPE : TSP | DIMENSION : 3 | EDGE_WEIGHT_TYPE : ${type}`;
      const [origin, north, east] = dots(
        await drawn(lines(`${header} | NODE_COORD_SECTION | ${points}`)),
      );
      expect([north[0], east[1]]).toEqual(origin);
      expect([north[1] < origin[1], east[0] > origin[0]]).toEqual([true, true]);
    }
  });

  it("colour a graph, and mark the edge that clashes", async () => {
    const svg = await drawn(GRAPH, { v1: 1, v2: 2, v3: 1, v4: 2, v5: 1 });
    const [a, b] = all(svg, /<circle[^>]*fill="(.*?)"/g);
    expect(all(svg, /<circle[^>]*fill="(.*?)"/g)).toEqual([a, b, a, b, a]);
    expect(a).not.toBe(b);
    const places = dots(svg).map((dot) => dot.join(" "));
    expect(svg).toContain(`d="M${places[0]}L${places[4]}" fill="none" stroke="#d11f2f"`);
  });

  it("lay a path out straight", () => {
    const points = stressLayout(
      20,
      Array.from({ length: 19 }, (_, k) => [k, k + 1]),
    );
    expect(Math.hypot(points[0][0] - points[19][0], points[0][1] - points[19][1])).toBeCloseTo(
      19,
      0,
    );
  });

  it("give each machine a row and each job a colour, and leave absent tasks out", async () => {
    const starts = { "job 1 cut.start": 0, "job 2 cut.start": 5, "job 1 dry.start": 5 };
    const svg = await drawn(shop(), { ...starts, "spare.start": 0, "spare.isPresent": 0 });
    expect(titles(svg).slice(1)).toEqual([
      "job 1 cut: 0 to 5",
      "job 2 cut: 5 to 10",
      "job 1 dry: 5 to 10",
    ]);
    const [rows, fills] = [/ y="([^"]*)"[^>]*><title>/g, /fill="([^"]*)"[^>]*><title>/g].map(
      (pattern) => all(svg, pattern),
    );
    expect([rows[0] === rows[1], rows[0] === rows[2]]).toEqual([true, false]);
    expect([fills[0] === fills[1], fills[0] === fills[2]]).toEqual([false, true]);
    expect(labels(svg)).toContain("saw");
  });

  it.each([
    lines(
      "TYPE : TSP | DIMENSION : 2 | EDGE_WEIGHT_TYPE : EUC_2D | NODE_COORD_SECTION | 1 5 5 | 2 5 5",
    ),
    lines("p edge 1 0"),
    lines("p edge 2000 1 | e 1 2"),
    shop(),
    roster(),
  ])("draw a bare or degenerate problem: %#", async (text) => {
    expect(await drawn(text)).not.toMatch(/NaN|Infinity|undefined/);
  });
});

describe("--plot", () => {
  const plot = async (text, ...flags) => {
    const limits = ["--max-epochs", "2", "--threads", "1", "--seed", "1"];
    await run(["solve", saved("in", text), "--plot", at("out.svg"), ...limits, ...flags]);
    return readFileSync(at("out.svg"), "utf8");
  };

  it.each([
    ["A map of 4 stops, with 1 route", TOUR],
    ["A map of 3 stops, with 2 routes", ROUTES],
    ["A map of 3 stops, with 2 routes", WINDOWS],
    ["A graph of 5 nodes and 5 edges, in 3 colours", GRAPH],
    ["A grid of 2 rows and 2 columns", roster()],
    [expect.stringMatching(/^A Gantt chart of . tasks in 2 rows/), shop()],
  ])("draws the solution below the chart: %#", async (title, text) => {
    expect(titles(await plot(text))).toContainEqual(title);
  });

  it("draws the bound, and says what found each gain", async () => {
    const found = labels(await plot(randomRows(200, 1).join("\n")));
    expect(found).toEqual(expect.arrayContaining([expect.stringMatching(/^bound/), "Found by"]));
  });

  it("keeps names as text", async () => {
    for (const text of [shop("<a>&\u0007"), roster("<a>&\u0007")])
      expect(labels(await plot(text))).toContain("&#60;a&#62;&#38;\ufffd");
  });
});
