// The built package in a user's Vite project, in Chromium.
import { afterAll, describe, expect, it, onTestFinished } from "vitest";
import { descend } from "../machine/wire";
import { launchChromium } from "./browser/chromium";
import { ISOLATION, viteProject } from "./browser/project";

const DENSE = ["dense", 900];
const [browser, project] = await Promise.all([launchChromium(), viteProject()]);

afterAll(async () => {
  await browser.close();
  await project.remove();
}, 60_000);

async function open(opening) {
  const tab = await opening;
  onTestFinished(async () => {
    await tab.page.close();
    expect(tab.errors).toEqual([]);
  });
  return tab;
}

const openUnder = (policy) => open(project.open(browser, { "Content-Security-Policy": policy }));

/** Workers join a run in their own time, so the budget grows until they have played their part. */
async function expectSameAsNode({ play }, problem, settings, hasHappened) {
  for (let maxEpochs = 8; maxEpochs <= 4096; maxEpochs *= 2) {
    const options = { seed: 1, maxEpochs, ...settings };
    const seen = await play("solve", problem, { ...options, threads: 2 });
    if (!hasHappened(seen)) continue;
    const inNode = await project.playInNode("solve", problem, { ...options, threads: 1 });
    expect(inNode.value.isEnergyTrue).toBe(true);
    expect(seen.value.repeatable).toEqual(inNode.value.repeatable);
    expect(seen.value.workerCrashes).toBe(0);
    return seen;
  }
  throw new Error("What was awaited never happened, however long the run.");
}

const workerAnswered = ({ answers }) => answers >= 3;

it("bundles with no warning, and solveQubo in under 200 kB", async () => {
  expect(await project.gzippedBytes("{ solveQubo }", "icd2s")).toBeLessThan(200_000);
  expect(project.warnings).toEqual([]);
});

describe.each([
  ["an isolated page", ISOLATION, { isolated: true, started: 1, copies: 0 }],
  ["an ordinary page", {}, { isolated: false, started: 1, copies: 1 }],
])("%s", (_, headers, expected) => {
  it.each([
    ["dense", 900, "auto"],
    ["float", 700, "paper"],
    ["sparse", 2000, "auto"],
    ["assignment", 20, "auto"],
  ])("gets Node's result on Web Workers: %s %i, %s", async (shape, size, strategy) => {
    const tab = await open(project.open(browser, headers));
    const seen = await expectSameAsNode(tab, [shape, size], { strategy }, workerAnswered);
    expect(seen).toMatchObject({ ...expected, value: { threads: 2 } });
  });

  it("draws frames during a run, leaves no worker, and solves again after an abort", async () => {
    const tab = await open(project.open(browser, headers));
    const { value } = await tab.play("solveUntilFrame", DENSE, 30);
    expect(value).toMatchObject({ isEnergyTrue: true, repeatable: { stopReason: "aborted" } });
    await expectSameAsNode(tab, DENSE, {}, workerAnswered);
    await expect.poll(() => tab.page.workers(), { timeout: 30_000 }).toEqual([]);
  });
});

it("works through the dev server", async () => {
  await expectSameAsNode(await open(project.openDevServer(browser)), DENSE, {}, workerAnswered);
});

it("reads gzipped files", async () => {
  const { play } = await open(project.open(browser));
  expect((await play("solveFile", "3 2\n1 2 3\n2 3 2\n", "maxcut")).value).toBe(5);
  expect((await play("solveFile", "-1,2\n0,-2\n", "csv")).value).toBe(-2);
});

it("calls a machine over HTTP", async () => {
  const { page, play } = await open(project.open(browser));
  let requests = 0;
  await page.route("**/sample", (route) => {
    requests++;
    return route.fulfill({ json: descend(route.request().postDataJSON()) });
  });
  const { value } = await play("solveWithMachine", ["dense", 100], `${page.url()}sample`);
  expect(value).toBeGreaterThan(0);
  expect(requests).toBeGreaterThanOrEqual(value);
});

describe("under a Content Security Policy", () => {
  const WITH_WASM = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'";

  it("needs only the two documented sources", async () => {
    const tab = await openUnder(`${WITH_WASM}; worker-src blob:`);
    expect((await expectSameAsNode(tab, DENSE, {}, workerAnswered)).violations).toEqual([]);
  });

  it.each([
    ["worker-src", WITH_WASM],
    ["require-trusted-types-for", `${WITH_WASM}; require-trusted-types-for 'script'`],
  ])("works on the page's thread when %s forbids workers, and asks once", async (name, policy) => {
    const tab = await openUnder(policy);
    const wasRefused = ({ violations, value }) => violations.length > 0 && value.threads === 1;
    const { violations } = await expectSameAsNode(tab, DENSE, {}, wasRefused);
    expect(new Set(violations)).toEqual(new Set([name]));
    const again = await tab.play("solve", DENSE, { threads: 2, maxEpochs: 20 });
    expect(again).toMatchObject({ started: 0, violations, value: { threads: 1 } });
  });

  it("names the missing source when WebAssembly is forbidden", async () => {
    const { play } = await openUnder("default-src 'self'");
    expect((await play("solve", DENSE, { maxEpochs: 1 })).value).toEqual({
      code: "UNSUPPORTED_ENVIRONMENT",
      message: expect.stringContaining("script-src 'wasm-unsafe-eval'"),
    });
    const tiny = await play("solve", ["dense", 12], {});
    expect(tiny.value.repeatable.stopReason).toBe("optimal");
  });
});
