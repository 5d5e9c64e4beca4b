import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { inspect } from "node:util";
import { Queue } from "bullmq";
import { solveQubo } from "icd2s";
import { connectCluster, runWorker } from "icd2s/cluster";
import { Redis } from "ioredis";
import { afterAll, afterEach, beforeEach, describe, expect, it, onTestFinished } from "vitest";
import { QUEUE_NAME, RunStore } from "../../src/cluster/run-store";
import { encode } from "../../src/cluster/wire";
import { CASES, DENSE, essence } from "../cluster/problems";
import { outputOf } from "../support/commands";
import { quarticLabs } from "../support/formulas";
import { knapsackModel } from "../support/knapsack-model";
import { randomRows } from "../support/problems";
import {
  commandIn,
  folderBesidePeers,
  freePort,
  killLaunched,
  startRedis,
  until,
} from "../support/processes";
import { refusal } from "../support/refusal";

const folder = folderBesidePeers();
const icd2s = commandIn(folder);
const FILE = join(folder, "problem.csv");
writeFileSync(FILE, randomRows(260, 1).join("\n"));
afterAll(() => rmSync(folder, { recursive: true }));

let server: Awaited<ReturnType<typeof startRedis>>;
let redis: Redis;
beforeEach(async () => {
  server = await startRedis();
  redis = new Redis(server.url, { retryStrategy: () => null, maxRetriesPerRequest: null });
  redis.on("error", () => {});
});
afterEach(async () => {
  redis.disconnect();
  await killLaunched();
});

async function worker(url = server.url, options = {}, threads = 1) {
  const started = icd2s(["worker", "--redis", url, "--threads", threads], options);
  await started.says("is ready");
  return started;
}

const solve = (url, ...flags) => icd2s(["solve", FILE, "--json", "--redis", url, ...flags]);
const noKeys = () => until(async () => (await redis.dbsize()) === 0);

/** A run that has put its tasks in the queue, and how it ends. */
async function waitingRun(options = {}) {
  const notices = [];
  const cluster = await connectCluster({ url: server.url, onNotice: (text) => notices.push(text) });
  const ended = solveQubo(DENSE, { seed: 1, maxEpochs: 2, cluster, ...options }).catch((e) => e);
  await until(async () => (await redis.keys("*:tasks:wait")).length === 1);
  const [store] = await RunStore.living(redis);
  return { store, ended, notices };
}

describe("the answer is the local one", () => {
  it("for runs that share a Redis, which leave no keys", async () => {
    await Promise.all([worker(), worker(server.url, {}, 2)]);
    const cluster = await connectCluster({ url: server.url });
    const solveAll = (where) =>
      Promise.all(
        CASES.map(([, problem, settings], seed) =>
          solveQubo(problem, { ...settings, ...where, seed, maxEpochs: 8, keep: 4 }).then(essence),
        ),
      );
    expect(await solveAll({ cluster })).toEqual(await solveAll({ threads: 1 }));
    await noKeys();
  });

  const knapsack = () => {
    const weights = Array.from({ length: 40 }, (_, k) => 2 + ((k * 5) % 13));
    const profits = randomRows(40, 1).map((row) => row.map(Math.abs));
    return knapsackModel({ profits, weights, capacity: 90 });
  };
  const withReal = () => {
    const model = knapsack();
    const [a, b, c] = model.variables.values();
    const wish = a
      .times(b)
      .times(c)
      .plus(model.real("spare", 0, 0.25));
    return model.constrain("wish", wish, { atLeast: 1, weight: 3 });
  };

  it.each([
    ["constraints", knapsack],
    ["a real in a soft cubic", withReal],
    ["a sum of squares", () => quarticLabs(40)],
  ])("for a model with %s, on a worker in this process", async (_, make) => {
    const stop = new AbortController();
    const working = runWorker({ url: server.url, threads: 1, signal: stop.signal });
    const model = make();
    const cluster = await connectCluster({ url: server.url });
    const remote = await model.solve({ seed: 1, maxEpochs: 4, cluster });
    const { values, stats } = await model.solve({ seed: 1, maxEpochs: 4 });
    expect(remote).toMatchObject({ values, stats: { moves: stats.moves } });
    stop.abort();
    await working;
    expect(await redis.keys("*")).toEqual([]);
  });

  it("on the command line, which waits for workers and sends each the problem once", async () => {
    const flags = ["--seed", 2, "--max-epochs", 30, "--population", 8];
    const run = solve(server.url, ...flags, "--checkpoint", join(folder, "run.json"));
    await run.says("Waiting for workers");
    const [store] = await RunStore.living(redis);
    const parts = await redis.hlen(`${store.prefix}:problem`);
    const monitor = await redis.monitor();
    const fetched = [];
    monitor.on(
      "monitor",
      (_, [name, key]) => name === "hget" && key.endsWith(":problem") && fetched.push(key),
    );
    const hand = await worker();
    const [remote, local] = [
      await run.ended,
      await icd2s(["solve", FILE, "--json", ...flags]).ended,
    ];
    monitor.disconnect();
    expect(remote.status).toBe(0);
    expect(essence(JSON.parse(remote.stdout))).toEqual(essence(JSON.parse(local.stdout)));
    expect(JSON.parse(remote.stdout).solution).toEqual(JSON.parse(local.stdout).solution);
    expect(fetched).toHaveLength(parts);
    expect((await hand.kill("SIGTERM")).status).toBe(0);
    expect(await redis.keys("*")).toEqual([]);
  });

  it("when workers leave or are killed in mid-task", async () => {
    const options = { seed: 1, maxEpochs: 1, strategy: "paper", movesPerSearch: 1e6 };
    const { store, ended } = await waitingRun(options);
    const active = () => redis.llen(`${store.prefix}:${QUEUE_NAME}:active`);
    const leaver = await worker();
    await until(async () => (await active()) === 1);
    expect((await leaver.kill("SIGTERM")).status).toBe(0);
    expect(await active()).toBe(0);
    const victim = await worker();
    await until(async () => (await active()) === 1);
    await victim.kill();
    expect(await active()).toBe(1);
    await worker();
    expect(essence(await ended)).toEqual(essence(await solveQubo(DENSE, options)));
    await noKeys();
  });
});

describe("Redis", () => {
  it("that is down or silent at the start is a clear error", async () => {
    const down = `redis://:sesame@127.0.0.1:${await freePort()}`;
    server.child.kill("SIGSTOP");
    const ends = [solve(down), icd2s(["worker", "--redis", down]), solve(server.url)];
    const results = await Promise.all(ends.map(({ ended }) => ended));
    expect(results).toMatchObject(
      ["ECONNREFUSED", "ECONNREFUSED", "no answer in 3 s"].map((reason) => ({
        status: 1,
        stdout: "",
        stderr: expect.stringMatching(`cannot be reached .*${reason}`),
      })),
    );
    expect(inspect(results)).not.toContain("sesame");
  });

  it("that is lost leaves the best so far, and workers come back with it", async () => {
    const hand = await worker();
    const file = join(folder, "lost.json");
    const run = solve(server.url, "--max-epochs", 1e9, "--checkpoint", file);
    await until(() => existsSync(file));
    await server.kill();
    const { status, stdout, stderr } = await run.ended;
    const { energy, solution } = JSON.parse(stdout);
    expect([status, DENSE.energy(solution)]).toEqual([1, energy]);
    expect(energy).toBeLessThanOrEqual(JSON.parse(readFileSync(file, "utf8")).energy);
    expect(stderr).toContain("was lost");
    await hand.says("Trying again");
    await startRedis([], server.port);
    const again = await solve(server.url, "--patience", 2, "--checkpoint", file, "--resume").ended;
    expect(again.status).toBe(0);
    expect((await hand.kill("SIGINT")).status).toBe(0);
  });

  const forget = (pattern) => async () => redis.del((await redis.keys(pattern)).sort()[0]);
  it.each([
    ["everything", () => redis.flushall()],
    ["one job", forget("*:tasks:task-*")],
    ["the queue", forget("*:tasks:wait")],
    ["the problem", forget("*:problem")],
    [
      "all in a restart",
      async () => {
        await server.kill();
        await startRedis([], server.port);
      },
    ],
  ])("that loses %s is sent the run again, which ends with the same answer", async (_, lose) => {
    const { ended, notices } = await waitingRun();
    await lose();
    await worker();
    expect(essence(await ended)).toEqual(
      essence(await solveQubo(DENSE, { seed: 1, maxEpochs: 2 })),
    );
    expect(notices.join()).toContain("Sending the run again");
  });

  it("that is flushed in mid-run changes nothing about the answer", async () => {
    await worker();
    const options = { seed: 1, maxEpochs: 40 };
    const cluster = await connectCluster({ url: server.url });
    const onProgress = ({ epoch }) => epoch === 20 && redis.flushall();
    const remote = await solveQubo(DENSE, { ...options, cluster, onProgress });
    expect(essence(remote)).toEqual(essence(await solveQubo(DENSE, options)));
  });

  it("is cleared of a run that timed out, and of one whose coordinator was killed", async () => {
    const cluster = await connectCluster({ url: server.url });
    for (const timeLimitMs of [0, 5, 20, 300]) {
      expect((await solveQubo(DENSE, { cluster, timeLimitMs })).stopReason).toBe("time-limit");
      expect(await redis.keys("*")).toEqual([]);
    }
    await redis.set("bystander", 1);
    const hand = await worker();
    const run = solve(server.url, "--max-epochs", 1e9);
    await hand.says("Joined");
    await run.kill();
    const [{ prefix }] = await RunStore.living(redis);
    expect(await redis.pexpire(`${prefix}:lease`, 1, "LT")).toBe(1);
    await hand.says("Left");
    expect(await redis.keys("*")).toEqual(["bystander"]);
  });

  it("takes a password and TLS through the URL, and prints no password", async () => {
    const [key, cert] = ["key.pem", "cert.pem"].map((name) => join(folder, name));
    const request =
      "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1";
    await outputOf("openssl", [...request.split(" "), "-keyout", key, "-out", cert]);
    const tls = ["--tls-cert-file", cert, "--tls-key-file", key, "--tls-auth-clients", "no"];
    const { port } = await startRedis([...tls, "--requirepass", "open@sesame"]);
    const url = `rediss://:open%40sesame@127.0.0.1:${port}/2`;
    const trusting = { env: { ...process.env, NODE_EXTRA_CA_CERTS: cert } };
    const hand = await worker(url, trusting);
    const attempt = (given, options) =>
      icd2s(["solve", FILE, "--max-epochs", 2, "--redis", given], options).ended;
    const results = await Promise.all([
      attempt(url, trusting),
      attempt(url.replace("open", "wrong"), trusting),
      attempt(url),
    ]);
    expect(results).toMatchObject([
      { status: 0 },
      { status: 1, stderr: expect.stringContaining("WRONGPASS") },
      { status: 1, stderr: expect.stringContaining("certificate") },
    ]);
    expect(inspect([results, await hand.kill("SIGTERM")])).not.toContain("sesame");
  });
});

describe("nobody is trusted", () => {
  it("a worker refuses the run of another release, and both sides say so", async () => {
    const stop = new AbortController();
    const { store, ended, notices } = await waitingRun({ signal: stop.signal });
    await store.claim("99.0.0");
    await (await worker()).says('release is "99.0.0"');
    await until(() => notices.some((text) => text.includes("Install the same icd2s")));
    stop.abort();
    expect(await ended).toMatchObject({ stopReason: "aborted", epochs: 0 });
  });

  it("a bad task ends its run, and not the worker", async () => {
    const { store, ended } = await waitingRun({ maxEpochs: 1e9 });
    const queue = new Queue(QUEUE_NAME, { connection: redis, prefix: store.prefix });
    await queue.add("bad", encode({ method: "tabu", plan: { tenure: -1 } }));
    await worker();
    expect(await ended).toEqual(refusal("WORKER_FAILED", "task.plan.tenure is -1"));
    expect((await solve(server.url, "--max-epochs", 1).ended).status).toBe(0);
  });

  it("a false energy ends the run, with a true best", async () => {
    const { store, ended } = await waitingRun();
    const solution = new Uint8Array(DENSE.size).fill(1);
    const outcome = {
      solution,
      energy: -1e9,
      moves: 1,
      work: 1,
      flipCounts: new Uint32Array(DENSE.size),
    };
    await store.reply(encode({ kind: "outcome", worker: "liar", task: "0", outcome }));
    const error = await ended;
    expect(error).toEqual(refusal("WORKER_FAILED", "liar: outcome.energy is -1000000000"));
    expect(error.best.energy).toBe(DENSE.energy(error.best.solution));
    expect(await redis.keys("*")).toEqual([]);
  });
});

it("says what to install when the peers are missing", async () => {
  const bare = mkdtempSync(join(tmpdir(), "icd2s-bare-"));
  onTestFinished(() => rmSync(bare, { recursive: true }));
  const env = { ...process.env, NODE_PATH: "" };
  const { status, stderr } = await commandIn(bare)(["worker", "--redis", server.url], { env })
    .ended;
  expect([status, stderr]).toEqual([1, expect.stringContaining("npm install bullmq@6 ioredis@6")]);
});

describe.each([
  [
    "throws",
    (error) => () => {
      throw error;
    },
  ],
  ["rejects", (error) => () => Promise.reject(error)],
])("an onNotice that %s", (_, failingWith) => {
  const cause = new Error("The log is full.");
  const onNotice = failingWith(cause);

  it("ends the run with its error", async () => {
    const cluster = await connectCluster({ url: server.url, onNotice });
    await expect(solveQubo(DENSE, { maxEpochs: 2, cluster })).rejects.toMatchObject({
      code: "RUN_FAILED",
      cause,
    });
    await noKeys();
  });

  it("ends a worker with its error, at the start or as it joins a run", async () => {
    await expect(runWorker({ url: server.url, onNotice })).rejects.toBe(cause);
    const controller = new AbortController();
    const { ended } = await waitingRun({ signal: controller.signal });
    const onJoining = (notice) => notice.startsWith("Joined") && onNotice();
    await expect(runWorker({ url: server.url, threads: 1, onNotice: onJoining })).rejects.toBe(
      cause,
    );
    controller.abort();
    expect((await ended).stopReason).toBe("aborted");
  });
});
