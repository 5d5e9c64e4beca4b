import { readFileSync } from "node:fs";
import { createServer } from "vite";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { SAMPLES } from "../../examples/playground/samples";
import { Model } from "../../src";
import { readProblem } from "../../src/formats";
import { Random } from "../../src/support/random";
import { run } from "../cli/run";
import { GRAPH, ROUTES, TOUR, WINDOWS } from "../formats/routing-samples";
import { SAMPLES as FILES, lines } from "../formats/samples";
import { temporaryFolder } from "../support/folder";
import { randomRows } from "../support/problems";
import { PATIENTLY, servePlayground } from "./browser/playground";

vi.setConfig({ testTimeout: 300_000 });

const MARKUP = "<img src=x onerror=alert(1)>";
const PATH = lines("3 2 | 1 2 3 | 2 3 2");
const GAIN = "#chart path title";
const pickOne = (worth) => lines(`max | ${worth} a + 2 b | st | one: a + b <= 1 | bin | a b | end`);
/** a + 2b, with a + b ≥ 1: the least is 1, and the most 3. */
const MPS = lines(
  "NAME t | ROWS |  N cost |  G one | COLUMNS |  a cost 1 one 1 |  b cost 2 one 1 | RHS |  rhs one 1 | BOUNDS |  BV bnd a |  BV bnd b | ENDATA",
);

/** Twelve dense equations in 100 bits, which can be neither met nor refuted in a test's time. */
function marketSplit() {
  const random = new Random(1);
  const names = Array.from({ length: 100 }, (_, k) => `x${k}`);
  const rows = Array.from(
    { length: 12 },
    (_, k) => `r${k}: ${names.map((name) => `${random.below(9999)} ${name}`).join(" + ")} = 250000`,
  );
  return ["min", names.join(" + "), "st", ...rows, "bin", ...names, "end"].join("\n");
}

const open = await servePlayground();
const { saved } = temporaryFolder();

describe.each([0, 2])("with %i workers", (workers) => {
  const threads = workers + 1;

  it("solves a file's new contents when it is chosen again", async () => {
    const { page, prove, eventually } = await open({ threads });
    for (const worth of [3, 7]) {
      await page.setInputFiles("#file", saved("pick.lp", pickOne(worth)));
      // A browser reports no change if the field still holds the same path.
      expect(await page.inputValue("#file")).toBe("");
      await eventually("best").toBe("");
      expect(await prove()).toBe(`${worth}`);
    }
    expect(await page.getByRole("radio", { name: "pick.lp" }).count()).toBe(1);

    saved("pick.lp", "not yet chosen");
    await page.selectOption("#sense", "min");
    expect(await prove()).toBe("0");
  });

  it("says whether an answer is feasible, and charts only those that are", async () => {
    const { drop, prove, solveUntil, press, text, eventually, count, download } = await open({
      threads,
    });
    await drop("pick.lp", pickOne(3));
    expect([await prove(), await text("verdict")]).toEqual(["3", "Feasible"]);
    expect(await download()).toMatchObject({ feasible: true, solution: { a: 1, b: 0 } });

    await drop("split.lp", marketSplit());
    await solveUntil("#verdict:not(:empty)");
    expect([await text("best"), await text("verdict")]).toEqual(["", "No feasible answer yet"]);
    expect(await count("#chart svg")).toBe(0);
    expect(await text("rules")).toMatch(/breaks: r\d/);
    expect(await download()).toMatchObject({ feasible: false, stats: { threads } });

    await drop("none.lp", lines("min | a | st | low: a + b >= 2 | high: b <= 0 | bin | a b | end"));
    await press("Solve");
    await eventually("status").toBe("Proven infeasible.");
    expect([await text("best"), await text("verdict")]).toEqual(["", "No feasible answer exists"]);
    expect(await text("rules")).toContain("cannot hold together: low, high");
  });

  it("keeps each file's format and goal to that file", async () => {
    const { page, drop, pick, prove } = await open({ threads });
    const settings = () => Promise.all(["#format", "#sense"].map((id) => page.inputValue(id)));
    await drop("path.txt", PATH);
    await page.selectOption("#format", "maxcut");
    await page.selectOption("#sense", "max");
    expect(await prove()).toBe("5");
    await drop("t.mps", MPS);
    expect([await settings(), await prove()]).toEqual([["", ""], "1"]);
    await page.selectOption("#sense", "max");
    expect(await prove()).toBe("3");
    await drop("t.mps", MPS);
    expect([await settings(), await prove()]).toEqual([["", ""], "1"]);
    await pick("path.txt");
    expect(await settings()).toEqual(["maxcut", "max"]);
  });

  it("gives values by the file's own numbers, in a download that the command checks", async () => {
    const { page, drop, prove, values, download } = await open({ threads });
    await drop("path.txt", PATH);
    await page.selectOption("#format", "maxcut");
    await prove();
    const result = await download();
    expect([
      { 1: 1, 2: 0, 3: 1 },
      { 1: 0, 2: 1, 3: 0 },
    ]).toContainEqual(result.solution);
    const rows = Object.entries(result.solution).map((row) => row.join("="));
    expect((await values()).sort()).toEqual(rows);
    const files = [saved("path.txt", PATH), saved("path.json", JSON.stringify(result))];
    const { stdout } = await run(["check", ...files, "--format", "maxcut", "--json"]);
    expect(JSON.parse(stdout).energy).toBe(5);

    // Each file's best solution sets only the variable that it calls 1.
    for (const [format, text] of [
      ["biqmac", "2 2 | 1 1 -1 | 2 2 1"],
      ["mqlib", "2 2 | 1 1 1 | 2 2 -1"],
      ["orlib", "1 | 2 2 | 1 1 1 | 2 2 -1"],
      ["alphaqubo", "p 2 2 | 1 1 1 | 2 2 -1"],
      ["qs", "# ObjectiveOffset 0 | 2 2 | 1 1 -1 | 2 2 1"],
      ["mtx", "%%MatrixMarket matrix coordinate real general | 2 2 2 | 1 1 -1 | 2 2 1"],
      ["qbsolv", "p qubo 0 2 2 0 | 0 0 1 | 1 1 -1"],
      ["coo", "7 7 1 | 1 1 -1"],
    ]) {
      await drop(format, lines(text));
      await page.selectOption("#format", format);
      await prove();
      expect([format, ...(await values())]).toEqual([format, "1=1", expect.stringMatching(/=0$/)]);
    }
  });

  it("solves nothing in place of a file that is refused", async () => {
    const { page, drop, pick, press, prove, text, count, eventually } = await open({ threads });
    await drop("bad.qubo", lines("p qubo 0 2 1 0 | 0 0 x"));
    await press("Solve");
    await page.press("#seconds", "Enter");
    expect(await text("error")).toMatch(/^bad\.qubo: .*line 2/i);
    expect([await text("title"), await text("status")]).toEqual(["bad.qubo", ""]);
    await pick("Deliveries");
    expect([await text("status"), await text("best"), await text("error")]).toEqual(["", "", ""]);

    await drop("pick.lp", pickOne(3));
    await prove();
    await page.selectOption("#format", "mps");
    await press("Solve");
    await eventually("error").toMatch(/^pick\.lp: /);
    expect([await text("best"), await text("status"), await count("#values div")]).toEqual([
      "",
      "",
      0,
    ]);
  });

  it("offers the ways to read a file, and names no flag", async () => {
    const { page, drop, press, prove, text, texts, eventually } = await open({ threads });
    const namesNoFlag = async () =>
      expect(await page.innerText("#controls")).not.toMatch(/--|`|\boption\b/);
    for (const [content, offered, choice, best] of [
      [PATH, 3, "Read as maxcut: a graph to cut", "5"],
      [lines("0 0 -1 | 1 1 -2 | 0 1 4"), 2, "Read as coo: a list of terms", "-2"],
      [lines("max: 3 x1 + 2 x2; | 2 x1 + 2 x2 <= 9;"), 2, "Read as opb: binary variables", "5"],
      [
        lines("min: +4 x1 +1 x2; | +1 x1 +2 x2 >= 1;"),
        1,
        "Read as lp-solve: real variables",
        "0.5",
      ],
      [lines("4 1 0 | 6 -1 0 | 1 2 0"), 1, "Read as csv: a matrix", "-1"],
      [lines("2 | 1 1 | 1 1 4 | 1 1 | 1 1 9"), 2, "Instance 2", "9"],
    ]) {
      await drop("file", content);
      expect(await texts("#choices button")).toHaveLength(offered);
      await namesNoFlag();
      await press(choice);
      expect(await prove()).toBe(best);
      await namesNoFlag();
    }
    await page.fill("#instance", "1");
    await page.press("#instance", "Enter");
    await eventually("best").toBe("4");

    await drop("terms", lines("0 0 1 | 1 1 2"));
    expect(await text("warnings")).toContain("“Variables”");
    await page.selectOption("#vartype", "spin");
    expect(await prove()).toBe("-3");
    await drop("wide.csv", lines("1,2,3 | 4,5,6"));
    expect(await text("error")).toContain("“Format”");
  });

  it("keeps the focus while a format is typed and Solve is pressed", async () => {
    const { page, drop, text, eventually, focused } = await open({ threads });
    await drop("path.txt", PATH);
    await page.focus("#format");
    await page.keyboard.type("max", { delay: 30 });
    await eventually("caption").toMatch(/^Read as maxcut/);
    expect([await page.inputValue("#format"), await focused()]).toEqual(["maxcut", "format"]);
    for (const key of ["Tab", "Tab", "Enter"]) await page.keyboard.press(key);
    await eventually("status").toBe("Proven optimal.");
    expect([await text("best"), await focused()]).toEqual(["5", "solve"]);
  });

  it("keeps a result, and a search, while another problem is on show", async () => {
    const { page, drop, pick, press, prove, solveUntil, eventually, text, download } = await open({
      threads,
    });
    const shown = () => page.locator("#standing-card, #values-card").allInnerTexts();
    await drop("dense.csv", randomRows(300, 1).join("\n"));
    await solveUntil(GAIN);
    const before = [await shown(), await download()];
    await drop("pick.lp", pickOne(3));
    await prove();
    await pick("Deliveries");
    await press("Solve");
    await pick("dense.csv");
    expect([await shown(), await download()]).toEqual(before);
    await pick("Deliveries");
    expect(await text("status")).toBe("Solving…");
    await press("Stop");
    await eventually("status").toBe("Stopped.");
  });

  it("lists the variables that are set first, and finds any other", async () => {
    const { page, drop, press, prove, text, values } = await open({ threads });
    const names = Array.from({ length: 400 }, (_, k) => `v${k}`);
    const terms = names.map((name, k) => `${k % 16 === 15 ? "-" : "+"} ${name}`);
    await drop("many.lp", ["min", ...terms, "st", "bin", ...names, "end"].join("\n"));
    expect(await prove()).toBe("-25");
    const set = names.filter((_, k) => k % 16 === 15).map((name) => `${name}=1`);
    expect((await values()).slice(0, 26)).toEqual([...set, "v0=0"]);
    expect(await text("count")).toBe("25 of 400 are set.");
    await press("Show more");
    expect(await values()).toHaveLength(400);
    await page.fill("#search", "V398");
    expect(await values()).toEqual(["v398=0"]);
    await page.fill("#search", "v39");
    expect((await values()).slice(0, 3)).toEqual(["v39=0", "v399=1", "v390=0"]);
  });

  it("labels a large objective in full, and gives no answer for an unbounded one", async () => {
    const { page, drop, press, prove, text, texts, count, eventually, cutLabels } = await open({
      threads,
      width: 360,
    });
    await drop("large.lp", pickOne(1234567890));
    expect(await prove()).toBe("1,234,567,890");
    expect(await texts("#chart text")).toContainEqual(expect.stringMatching(/^1,\d{3},000,000$/));
    expect(await cutLabels("chart")).toEqual([]);

    const downloads = [];
    page.on("download", (file) => downloads.push(file));
    await drop("open.lp", lines("min | - x | st | c: x - y >= 1 | general | x y | end"));
    await press("Solve");
    // The solver looks for a ray when the run ends, from an answer that has gone far.
    const isFar = async () => (await text("error")) !== "" || (await text("best")).length > 8;
    await expect.poll(isFar, PATIENTLY).toBe(true);
    await press("Stop");
    await eventually("error").toMatch(/unbounded.*"x"/);
    await press("Download");
    for (const id of ["best", "verdict", "bound", "status"]) expect(await text(id)).toBe("");
    expect([await count("#chart svg, #values div"), downloads]).toEqual([0, []]);
    expect(await page.getAttribute("#download", "aria-disabled")).toBe("true");
  });
});

describe("the samples", () => {
  it.each([...SAMPLES])("%s is drawn, solved and stated", async (name, { problem }) => {
    const { page, pick, solveUntil, text, download, cutLabels } = await open({
      threads: 3,
      width: 360,
    });
    await pick(name);
    const bare = await page.innerHTML("#picture");
    await solveUntil(GAIN);
    expect(await page.innerHTML("#picture")).not.toBe(bare);
    const { energy, solution, stats } = await download();
    const checked = problem.model?.evaluate(solution) ?? {
      objective: problem.matrix.energy(solution),
      feasible: true,
    };
    expect(checked).toMatchObject({ objective: energy, feasible: true });
    expect(await text("best")).toBe(energy.toLocaleString("en"));
    if (name === "Deliveries") expect(stats.threads).toBe(3);

    const file = `examples/playground/samples/${name.toLowerCase().replace(" ", "-")}.ts`;
    expect((await text("code")).replace(", solveQubo", "")).toContain(readFileSync(file, "utf8"));
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
    expect([await cutLabels("picture"), await cutLabels("chart")]).toEqual([[], []]);
  });

  it("are chosen, solved, stopped and downloaded by keyboard alone", async () => {
    const { page, text, eventually, focused } = await open();
    const keys = async (...all) => {
      for (const key of all) await page.keyboard.press(key);
    };
    // Back from the field for threads, past the seconds, three buttons and the file.
    await keys(...Array(6).fill("Shift+Tab"), "ArrowRight");
    expect(await text("title")).toBe("Job shop");
    await keys("Tab");
    await Promise.all([page.waitForEvent("filechooser"), keys("Space")]);
    await keys("Tab", "Enter");
    await eventually("verdict").toBe("Feasible");
    await keys("Tab", "Space");
    await eventually("status").toBe("Stopped.");
    expect(await focused()).toBe("stop");
    const [file] = await Promise.all([page.waitForEvent("download"), keys("Tab", "Enter")]);
    expect(file.suggestedFilename()).toBe("Job shop.result.json");
  });

  it("chart the bound, and credit the machine with its gains", async () => {
    const { page, pick, solveUntil, text, texts, download } = await open();
    await pick("Max-cut");
    await page.selectOption("#machine", "leads");
    await solveUntil(`${GAIN}:has-text("machine: ")`);
    const { bound, stats } = await download();
    expect(stats.machineImprovements).toBeGreaterThan(0);
    expect(await text("bound")).toContain(`Bound ${bound.toLocaleString("en")} · gap`);
    expect(await texts("#chart text")).toEqual(
      expect.arrayContaining(["best", "machine", expect.stringMatching(/^bound/)]),
    );
  });
});

it("draws tours, routes, colourings and cuts from files", async () => {
  const { page, drop, prove, texts } = await open();
  const cut = FILES.find(({ format }) => format === "maxcut").text;
  for (const [content, format, title] of [
    [TOUR, "", "A map of 4 stops, with 1 route"],
    [ROUTES, "", "A map of 3 stops, with 2 routes"],
    [WINDOWS, "", "A map of 3 stops, with 2 routes"],
    [GRAPH, "", "A graph of 5 nodes and 5 edges, in 3 colours"],
    [cut, "maxcut", expect.stringMatching(/^A graph .* in 2 colours$/)],
    [JSON.stringify((await readProblem(ROUTES)).model), "", undefined],
  ]) {
    await drop("file", content);
    await page.selectOption("#format", format);
    await prove();
    expect((await texts("#picture svg > title"))[0]).toEqual(title);
  }
});

it("shows the names of files, variables, rules and tasks as text, at a phone's width", async () => {
  const { page, drop, prove, text, texts, values, count } = await open({ width: 360 });
  const name = `${MARKUP}${"long".repeat(30)}.csv`;
  await drop(name, `,${MARKUP},b\n${MARKUP},-1,2\nb,0,-2\n`);
  await prove();
  expect([await text("title"), await values()]).toEqual([name, ["b=1", `${MARKUP}=0`]]);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  await drop(name, "");
  expect(await text("error")).toContain(name);

  const model = new Model();
  const task = model.interval(MARKUP, { duration: 2 });
  model.noOverlap("</text><img>", [task]).minimize(task.end);
  model.require(task.end.atMost(1), { name: MARKUP, weight: 1 });
  await drop("plan.json", JSON.stringify(model));
  await prove();
  expect(await texts("#picture rect title")).toEqual([`${MARKUP}: 0 to 2`]);
  expect(await text("rules")).toContain(MARKUP);
  expect(await count("img")).toBe(0);
});

it("runs from the source too, as `npm run playground` serves it", async () => {
  const server = await createServer({
    root: "examples/playground",
    logLevel: "warn",
    server: { host: "127.0.0.1", port: 0, watch: null },
  });
  await server.listen();
  onTestFinished(() => server.close(), PATIENTLY.timeout);
  const { drop, prove } = await open({ url: server.resolvedUrls.local[0] });
  await drop("pick.lp", pickOne(3));
  expect(await prove()).toBe("3");
});
