import { existsSync, mkdtempSync, readFileSync, rmSync, watch, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, it } from "vitest";
import { randomRows } from "../support/problems";
import { commandIn, killLaunched, until } from "../support/processes";
import { KINDS } from "../support/proof-problems";

const folder = mkdtempSync(join(tmpdir(), "icd2s-checkpoint-"));
const icd2s = commandIn(folder);
const problem = join(folder, "problem.csv");
writeFileSync(problem, randomRows(700, 1, { density: 0.02 }).join("\n"));
afterAll(async () => {
  await killLaunched();
  rmSync(folder, { recursive: true });
});

const solve = (...flags) =>
  icd2s(["solve", problem, "--minimize", "--seed", 4, "--keep", 5, "--json", ...flags]);

function essence({ status, stdout }) {
  const { elapsedMs: _, stats, ...result } = JSON.parse(stdout);
  return { status, ...result, moves: stats.moves, methods: stats.methods };
}

it("goes on with a proof after it is killed", async () => {
  const [graph, file] = [join(folder, "graph.txt"), join(folder, "proof.json")];
  const edges = [...KINDS["a cut"](90, 1).couplings()].map(([i, j]) => `${i + 1} ${j + 1} 1`);
  writeFileSync(graph, [`90 ${edges.length}`, ...edges].join("\n"));
  const prove = (...flags) =>
    icd2s(["solve", graph, "--format", "maxcut", "--prove", "--seed", 1, "--json", ...flags]);
  const saving = ["--checkpoint", file, "--resume"];

  const killed = prove(...saving);
  await until(() => existsSync(file));
  await killed.kill();
  const partial = essence(await prove(...saving, "--max-epochs", 12).ended);
  expect(partial.methods.semidefinite.tasks).toBeGreaterThan(0);
  expect(partial.bound).toBeGreaterThan(partial.energy);

  const resumed = essence(await prove(...saving).ended);
  expect(resumed).toMatchObject({ stopReason: "optimal", bound: resumed.energy, gap: 0 });
  expect(resumed).toEqual(essence(await prove().ended));
});

it("ends as an undisturbed run does, however often it is killed", async () => {
  const file = join(folder, "run.json");
  const flags = ["--checkpoint", file, "--resume"];
  const endless = () => solve("--max-epochs", 1e9, "--threads", 1, ...flags);
  const savedEpochs = () => (existsSync(file) ? JSON.parse(readFileSync(file, "utf8")).epochs : 0);

  const unsaved = endless();
  await unsaved.says("does not exist yet");
  await unsaved.kill();

  for (let round = 0; round < 3; round++) {
    const writing = endless();
    const watcher = watch(folder, (_, name) => name.endsWith(".tmp") && writing.kill());
    expect((await writing.ended).status).toBe(null);
    watcher.close();
  }

  // The first save comes after one epoch, and the second by the clock.
  const before = savedEpochs();
  const searching = endless();
  await until(() => savedEpochs() > before + 1);
  await searching.kill();

  const budget = ["--max-epochs", savedEpochs() + 5];
  const resumed = await solve(...budget, ...flags).ended;
  expect(resumed.stderr).toBe("");
  expect(essence(resumed)).toEqual(essence(await solve(...budget).ended));
  expect(savedEpochs()).toBe(budget[1]);
});
