// What the manual's snippets take for granted: some files, the command, and services on loopback.
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { delimiter, join, resolve } from "node:path";
import { json } from "node:stream/consumers";
import { gzipSync } from "node:zlib";
import { afterAll, expect } from "vitest";
import { mockSapi, TOKEN } from "../../dwave/mock-sapi";
import { ROUTES } from "../../formats/routing-samples";
import { lines } from "../../formats/samples";
import { descend } from "../../machine/wire";
import { promisedBy } from "../../support/manual";
import { randomRows } from "../../support/problems";
import { killLaunched, startRedis } from "../../support/processes";

/** Too large to be enumerated, so that a search, a machine or a worker has something to do. */
const SIZE = 40;
const ENTRIES = randomRows(SIZE, 1).flatMap((row, i) =>
  row.map((weight, j) => [i, j, Math.sign(weight)]),
);
const PAIRS = ENTRIES.filter(([i, j]) => i < j);
const QUBO = [
  `p qubo 0 ${SIZE} ${SIZE} ${PAIRS.length}`,
  ...[...ENTRIES.filter(([i, j]) => i === j), ...PAIRS].map((entry) => entry.join(" ")),
].join("\n");
const GRAPH = [
  `${SIZE} ${PAIRS.length}`,
  ...PAIRS.map(([i, j, w]) => `${i + 1} ${j + 1} ${w}`),
].join("\n");
const MPS =
  "NAME t | ROWS |  N cost |  G one | COLUMNS |  a cost 1 one 1 |  b cost 2 one 1 | RHS |  rhs one 1 | BOUNDS |  BV bnd a |  BV bnd b | ENDATA";

/** The content of a file that a snippet names, by the first pattern that fits. */
const FILES = [
  [/^[\w-]+\.qubo$/, QUBO],
  [/^(G\d+|graph|g05[\w.]*)(\.txt)?(\.gz)?$/, GRAPH],
  [/^[\w-]+\.lp$/, lines("max | 3 a + 2 b | st | one: a + b <= 1 | bin | a b | end")],
  [/^[\w-]+\.mps(\.gz)?$/, lines(MPS)],
  [/^[\w-]+\.vrp$/, ROUTES],
];

export async function startSurroundings() {
  // Inside the checkout, where "icd2s" is the package's own build.
  mkdirSync(".cache", { recursive: true });
  const root = mkdtempSync(resolve(".cache", "manual-"));
  const command = `#!/bin/sh\nexec "${process.execPath}" "${resolve("dist/cli.js")}" "$@"\n`;
  writeFileSync(join(root, "icd2s"), command, { mode: 0o755 });
  const sampler = createServer(async (request, response) => {
    if (request.headers.authorization !== "Bearer a-token") response.writeHead(401).end();
    else response.end(JSON.stringify(descend(await json(request))));
  });
  await once(sampler.listen(0, "127.0.0.1"), "listening");
  const [redis, sapi] = await Promise.all([startRedis(), mockSapi()]);
  afterAll(async () => {
    sampler.close().closeAllConnections();
    await Promise.all([killLaunched(), sapi.close()]);
    rmSync(root, { recursive: true });
  });
  writeFileSync(join(root, "dwave.conf"), "[defaults]\n");
  const python = resolve("test/integration/python");

  return {
    root,
    // Nothing else is inherited, so no snippet can find a real account.
    env: {
      PATH: [root, process.env.PATH].join(delimiter),
      HOME: root,
      NO_COLOR: "1",
      DWAVE_CONFIG_FILE: join(root, "dwave.conf"),
      DWAVE_API_ENDPOINT: sapi.endpoint,
      DWAVE_API_TOKEN: TOKEN,
      PYTHONDONTWRITEBYTECODE: "1",
      PYTHONPATH: [python, join(python, "without-dimod")].join(delimiter),
      SAMPLER: "samplers:Descent",
      SAMPLER_TOKEN: "a-token",
    },

    /** Points a snippet at these services. Unless it promises output, limits of 10 s or more become 1 s. */
    adapted(code) {
      const adapted = code
        .replace(/redis:\/\/\w+/g, redis.url)
        .replaceAll("http://localhost:8000", `http://127.0.0.1:${sampler.address().port}`)
        .replace("DWAVE_API_TOKEN=… ", "")
        .replace(/(?<=--time-limit )\d\d+/g, "1")
        .replace(/(?<=timeLimitMs: )\d[\d_]+/g, (ms) =>
          Number(ms.replaceAll("_", "")) >= 10_000 && promisedBy(code).length === 0 ? "1000" : ms,
        );
      expect(adapted.match(/\w+:\/\/(?!127\.0\.0\.1:)\S+/g), "addresses with no mock").toBeNull();
      return adapted;
    },

    /** A new working folder, with the files that `code` names. */
    folderFor(code) {
      const folder = mkdtempSync(join(root, "run-"));
      symlinkSync(resolve("examples"), join(folder, "examples"));
      for (const name of new Set(code.match(/[\w.-]+/g))) {
        const [, content] = FILES.find(([pattern]) => pattern.test(name)) ?? [];
        if (content)
          writeFileSync(join(folder, name), name.endsWith(".gz") ? gzipSync(content) : content);
      }
      return folder;
    },
  };
}
