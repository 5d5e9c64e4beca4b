import { existsSync, mkdirSync, readFileSync, rmSync } from "node:fs";
import { beforeAll, describe, expect, it } from "vitest";
import { checksumOf } from "../../src/solve/checkpoint/checkpoint";
import { lines } from "../formats/samples";
import { temporaryFolder } from "../support/folder";
import { randomRows } from "../support/problems";
import { run } from "./run";

const { folder, at, saved } = temporaryFolder();

const PROBLEM = saved("a.csv", randomRows(120, 1).join("\n"));
const solve = (flags, setting) => run(["solve", PROBLEM, "--json", ...flags.map(String)], setting);
const essence = ({ stdout }) => {
  const { solution, seed, epochs, stats } = JSON.parse(stdout);
  return { solution, seed, epochs, moves: stats.moves };
};

let good: string;
beforeAll(async () => {
  await solve(["--seed", 7, "--max-epochs", 2, "--checkpoint", at("good.json")]);
  good = readFileSync(at("good.json"), "utf8");
});

describe("--resume", () => {
  it.each(["run.json", "run.json.gz"])("goes on from %s with its seed", async (name) => {
    const file = ["--checkpoint", at(name)];
    await solve(["--seed", 7, "--population", 6, "--max-epochs", 2, ...file]);
    const resumed = await solve(["--minimize", "--max-epochs", 5, ...file, "--resume"]);
    expect(resumed).toMatchObject({ status: 0, stderr: "" });
    const whole = await solve(["--seed", 7, "--population", 6, "--max-epochs", 5]);
    expect(essence(resumed)).toEqual(essence(whole));
  });

  it("starts afresh, and says so, when nothing was saved", async () => {
    const { status, stderr } = await solve(["--checkpoint", at("new.json"), "--resume"]);
    expect([status, existsSync(at("new.json"))]).toEqual([0, true]);
    expect(stderr).toContain("does not exist yet");
  });

  it("reads a file that an editor has saved again", async () => {
    const text = `\ufeff${JSON.stringify(JSON.parse(good), null, 2).replaceAll("\n", "\r\n")}`;
    const file = saved("edited.json", Buffer.from(text, "utf16le"));
    expect(essence(await solve(["--max-epochs", 3, "--checkpoint", file, "--resume"])).seed).toBe(
      7,
    );
  });

  it("warns that another search revision goes on from its solutions", async () => {
    const { checksum: _, ...body } = { ...JSON.parse(good), searchRevision: 0 };
    const file = saved("other.json", JSON.stringify({ ...body, checksum: checksumOf(body) }));
    const { stdout, stderr } = await solve(["--max-epochs", 3, "--checkpoint", file, "--resume"]);
    expect(stderr).toContain("goes on from its solutions");
    expect(JSON.parse(stdout).energy).toBeLessThanOrEqual(body.energy);
  });
});

describe("a refusal leaves the file as it was", () => {
  const changed = (fields) => () => JSON.stringify({ ...JSON.parse(good), ...fields });
  it.each([
    ["no --resume", () => good, [], "exists; expected --resume"],
    ["an empty file", () => "", ["--resume"], "is damaged"],
    ["half a file", () => good.slice(0, 500), ["--resume"], "is damaged"],
    ["zeros", () => "\0".repeat(600), ["--resume"], "is damaged"],
    ["a changed number", changed({ epochs: 1 }), ["--resume"], "is damaged"],
    ["other JSON", () => "null", ["--resume"], "expected a checkpoint"],
    ["a newer version", changed({ version: 2 }), ["--resume"], "upgrade"],
    ["another seed", () => good, ["--resume", "--seed", 8], "--seed is 8; expected 7"],
    ["another sense", () => good, ["--resume", "--maximize"], 'The sense is "max"'],
  ])("%s", async (_, content, flags, message) => {
    const file = saved("refused.json", content());
    const { status, stdout, stderr } = await solve(["--checkpoint", file, ...flags]);
    expect([status, stdout]).toEqual([2, ""]);
    expect(stderr).toContain(message);
    expect(stderr).toContain(file);
    expect(readFileSync(file, "utf8")).toBe(content());
  });

  it.each([
    ["b.csv", randomRows(120, 2).join("\n"), "belongs to another problem"],
    [
      "c.lp",
      lines("min | a + b | st | a + b >= 1 | binary | a b | end"),
      "belongs to another problem",
    ],
  ])("for %s", async (name, text, message) => {
    const file = saved("kept.json", good);
    const { status, stderr } = await run([
      "solve",
      saved(name, text),
      "--checkpoint",
      file,
      "--resume",
    ]);
    expect([status, readFileSync(file, "utf8")]).toEqual([2, good]);
    expect(stderr).toContain(message);
  });
});

describe("--checkpoint", () => {
  it.each([
    [["--resume"], "expected --checkpoint"],
    [["--checkpoint", "-"], "ordinary file"],
    [["--checkpoint", folder], "not a folder"],
    [["--checkpoint", PROBLEM, "--resume"], "other than the input"],
    [["--checkpoint", at("same"), "--output", at("same")], "other than the input"],
    [["--checkpoint", at("nowhere/run.json")], "cannot be written"],
  ])("refuses %j", async (flags, message) => {
    expect(await solve(flags)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
  });

  /** Does `act` once the checks are over and the search is about to begin. */
  const atTheStart = (act) => ({
    onInterrupt() {
      act();
      return () => {};
    },
  });

  it("spares a file that appears while the problem loads", async () => {
    const setting = atTheStart(() => saved("taken.json", "theirs"));
    const { stderr } = await solve(["--checkpoint", at("taken.json")], setting);
    expect(stderr).toContain("was not saved");
    expect(readFileSync(at("taken.json"), "utf8")).toBe("theirs");
  });

  it("still gives the result when saving fails", async () => {
    mkdirSync(at("gone"));
    const setting = atTheStart(() => rmSync(at("gone"), { recursive: true }));
    const finished = await solve(["--max-epochs", 3, "--checkpoint", at("gone/run.json")], setting);
    expect(finished.stderr.match(/was not saved/g)).toHaveLength(1);
    expect(essence(finished).epochs).toBe(3);
  });
});
