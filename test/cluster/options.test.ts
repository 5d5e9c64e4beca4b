import { inspect } from "node:util";
import { buildSync } from "esbuild";
import { solveQubo } from "icd2s";
import { connectCluster, runWorker } from "icd2s/cluster";
import { describe, expect, it } from "vitest";
import { parseRedisUrl } from "../../src/cluster/redis-url";
import { run } from "../cli/run";
import { refusal } from "../support/refusal";

describe("a Redis URL", () => {
  it("gives its parts, and an address without the password", () => {
    expect(parseRedisUrl("rediss://ann:p%40ss@db.example/3")).toEqual({
      address: "rediss://db.example:6379/3",
      options: {
        host: "db.example",
        port: 6379,
        db: 3,
        username: "ann",
        password: "p@ss",
        tls: { servername: "db.example" },
      },
    });
    expect(parseRedisUrl("redis://[::1]:7000").options).toEqual({ host: "::1", port: 7000, db: 0 });
  });

  it.each([
    "redis://:sesame/x@host.invalid",
    "redis://ann:1/sesame@host.invalid",
    "redis://ann:1#sesame@host.invalid",
    "redis://:sesame%@host.invalid",
    "redis://host.invalid?password=sesame",
    "http://:sesame@host.invalid",
    "redis:sesame",
    undefined,
  ])("is refused unquoted: %s", async (url) => {
    const error = await connectCluster({ url }).catch((thrown) => thrown);
    expect(error).toEqual(refusal("INVALID_OPTION", "The Redis URL"));
    expect(inspect(error)).not.toContain("sesame");
  });

  it("is not quoted when it stands in the wrong place", async () => {
    const url = "redis://:sesame@host.invalid";
    const outputs = [
      await run(["solve", url]),
      await run(["solve", `--rdis=${url}`]),
      await connectCluster(url).catch((error) => error),
    ];
    expect(outputs).toMatchObject([{ status: 2 }, { status: 2 }, { code: "INVALID_OPTION" }]);
    expect(inspect(outputs)).not.toContain("sesame");
  });
});

it("refuses other bad options", async () => {
  await expect(runWorker({ threads: 0 })).rejects.toEqual(refusal("INVALID_OPTION", "threads"));
  await expect(solveQubo([[1]], { cluster: {} })).rejects.toEqual(
    refusal("INVALID_OPTION", "connectCluster"),
  );
});

it("takes the same signals as solveQubo", async () => {
  const polyfill = { aborted: true, addEventListener() {}, removeEventListener() {} };
  await expect(
    runWorker({ url: "redis://127.0.0.1:1", signal: polyfill }),
  ).resolves.toBeUndefined();
  await expect(runWorker({ signal: {} })).rejects.toEqual(refusal("INVALID_OPTION", "AbortSignal"));
});

it("keeps the queue out of the core import", () => {
  const build = { entryPoints: ["src/index.ts"], bundle: true, write: false, metafile: true };
  const inputs = Object.keys(buildSync(build).metafile.inputs);
  expect(inputs).toContain("src/solve/engine.ts");
  expect(inputs.filter((path) => /cluster|bullmq|ioredis/.test(path))).toEqual([]);
});
