import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { delimiter, join, resolve } from "node:path";
import { json } from "node:stream/consumers";
import { afterAll, expect, it, onTestFinished } from "vitest";
import { descend } from "../machine/wire";
import { outputOf } from "../support/commands";

const blocks = readFileSync("docs/machines.md", "utf8").matchAll(/^```ts\n(.*?)^```/gms);
const code = Array.from(blocks, ([, block]) => block).join("\n");

// Inside the project, so that the guide's imports are found.
mkdirSync(".cache", { recursive: true });
const folder = mkdtempSync(".cache/machines-guide-");
const program = join(folder, "guide.ts");
writeFileSync(program, code);
afterAll(() => rmSync(folder, { recursive: true }));

it("the guide to machines compiles", { timeout: 300_000 }, async () => {
  const config = { extends: "../../tsconfig.json", files: ["guide.ts"], include: [] };
  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify(config));
  expect(await outputOf(process.execPath, ["node_modules/typescript/bin/tsc", "-p", folder])).toBe(
    "",
  );
});

it("the guide to machines runs, and prints what its comments say", async () => {
  const tokens = new Set();
  const server = createServer(async (request, response) => {
    tokens.add(request.headers.authorization);
    response.end(JSON.stringify(descend(await json(request))));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  const python = resolve("test/integration/python");
  const env = {
    ...process.env,
    FORCE_COLOR: "0",
    PYTHONDONTWRITEBYTECODE: "1",
    PYTHONPATH: [python, join(python, "without-dimod")].join(delimiter),
    SAMPLER: "samplers:Descent",
    SAMPLER_URL: `http://127.0.0.1:${server.address().port}/sample`,
    SAMPLER_TOKEN: "a-token",
  };
  const output = await outputOf(process.execPath, ["--import=tsx", program], { env });
  const promised = Array.from(code.matchAll(/^console\.log.*; \/\/ (.*)$/gm), ([, line]) => line);
  expect(promised).not.toEqual([]);
  expect(output.split("\n")).toEqual(expect.arrayContaining(promised));
  expect([...tokens]).toEqual(["Bearer a-token"]);
});
