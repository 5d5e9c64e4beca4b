import { inspect } from "node:util";
import { IsingModel, solveQubo, withRetries } from "icd2s";
import { dwaveMachine } from "icd2s/dwave";
import { checkMachine } from "icd2s/testing";
import { afterEach, beforeEach, describe, expect, it, onTestFinished, vi } from "vitest";
import { oceanConfig } from "../../src/dwave/ocean-config";
import { decodeQp, encodeQp } from "../../src/dwave/qp-format";
import { pause } from "../../src/machine/waiting";
import { run } from "../cli/run";
import { call, randomQubo, TRIO, TRIO_GROUND } from "../machine/devices";
import { temporaryFolder } from "../support/folder";
import { until } from "../support/processes";
import { refusal } from "../support/refusal";
import { mockSapi, QPU_TIME_MS, TOKEN } from "./mock-sapi";

vi.mock("../../src/machine/waiting", { spy: true });

const { saved, at } = temporaryFolder();

// No settings of this computer's owner are read, and no default leads off loopback.
beforeEach(() => {
  for (const name of Object.keys(process.env)) if (name.startsWith("DWAVE_")) vi.stubEnv(name, "");
  vi.stubEnv("DWAVE_CONFIG_FILE", saved("empty.conf", ""));
});
afterEach(() => vi.unstubAllEnvs());

async function served(settings) {
  const sapi = await mockSapi(settings);
  onTestFinished(sapi.close);
  return sapi;
}

async function connected(settings, options) {
  const sapi = await served(settings);
  const machine = await dwaveMachine({ token: TOKEN, endpoint: sapi.endpoint, ...options });
  const sent = (method) => sapi.requests.filter((request) => request.method === method);
  return { ...sapi, machine, sent };
}

const refuse = (response, status, headers) =>
  response.writeHead(status, headers).end(`No, ${TOKEN}.`);

describe("the qp format", () => {
  const layout = {
    qubits: [0, 1, 3, 4],
    couplers: [
      [0, 1],
      [3, 0],
      [3, 4],
      [1, 3],
    ],
  };

  it("has the bytes that dwave-cloud-client writes", () => {
    const { terms } = IsingModel.from({
      h: [0.5, 0, 0, -1.25, 0],
      couplings: [
        [0, 1, -1],
        [0, 3, 0.1],
      ],
    });
    expect(encodeQp(terms, layout, 1)).toEqual({
      format: "qp",
      lin: "AAAAAAAA4D8AAAAAAAAAAAAAAAAAAPS/AAAAAAAA+H8=",
      quad: "AAAAAAAA8L+amZmZmZm5PwAAAAAAAAAA",
      offset: 0,
    });
  });

  it("reads the high bit first, and refuses an answer that lacks a qubit or a byte", () => {
    const answer = { active_variables: "AwAAAAAAAAA=", solutions: "gEA=" };
    expect(decodeQp(answer, 4, new Set([0, 3]))).toEqual([
      Int8Array.of(-1, 1, 1, 1),
      Int8Array.of(1, 1, 1, -1),
    ]);
    expect(() => decodeQp(answer, 4, new Set([1]))).toThrow("lacks qubit 1");
    expect(() => decodeQp({ ...answer, solutions: "" }, 4, new Set())).toThrow("0 bytes");
  });
});

describe("dwaveMachine", () => {
  it.each([0, 1, 3])("gives the answer of a job that takes %i polls", async (polls) => {
    const { machine } = await connected({ polls });
    expect(machine).toMatchObject({ solver: "Mock_system1.1", size: 13 });
    expect(await call(machine)).toMatchObject({
      samples: [TRIO_GROUND, TRIO_GROUND],
      deviceTimeMs: QPU_TIME_MS,
    });
    expect(machine.qpuTimeMs).toBe(QPU_TIME_MS);
  });

  it("passes checkMachine", async () => {
    const { machine } = await connected({ polls: 0 }, { maxQpuTimeMs: 60_000 });
    expect((await checkMachine(machine)).failures).toEqual([]);
  });

  it("submits 20 jobs at a time, polls for them together, and gives each its own answer", async () => {
    const { machine, sent } = await connected({}, { concurrency: 25 });
    const spins = Array.from({ length: 25 }, (_, k) =>
      Int8Array.from([0, 1, 2, 3, 4], (bit) => ((k >> bit) & 1) * 2 - 1),
    );
    const answers = await Promise.all(
      spins.map((wanted) => call(machine, IsingModel.from({ h: wanted.map((s) => -s) }))),
    );
    expect(answers.map(({ samples }) => samples[0])).toEqual(spins);
    expect(
      sent("POST")
        .map(({ body }) => body.length)
        .sort(),
    ).toEqual([20, 5]);
    expect(sent("GET").filter(({ path }) => path.includes("?id=")).length).toBeLessThanOrEqual(2);
  });

  it("stops at its budget, and software goes on", async () => {
    const { machine, jobs } = await connected({ polls: 0 }, { maxQpuTimeMs: 200 });
    const { stats, stopReason } = await solveQubo(randomQubo(60), {
      machine,
      seed: 1,
      maxEpochs: 8,
    });
    expect(jobs).toHaveLength(Math.floor(200 / QPU_TIME_MS));
    expect([stopReason, stats.deviceTimeMs]).toEqual(["max-epochs", jobs.length * QPU_TIME_MS]);
    expect(Object.keys(stats.machineEvents)).toEqual(["budget-spent"]);
    expect(stats.machineFallbacks).toBe(4 * 8 - jobs.length);
  });

  it.each(["POST", "GET"])("cancels a job that is aborted during its %s", async (moment) => {
    const controller = new AbortController();
    const intercept = ({ method, path }) =>
      void (method === moment && path.includes("problems") && controller.abort());
    const { machine, jobs } = await connected({ polls: 99, intercept });
    await expect(call(machine, TRIO, { signal: controller.signal })).rejects.toMatchObject({
      name: "AbortError",
    });
    await machine.close();
    expect(jobs.map(({ status }) => status)).toEqual(["CANCELLED"]);
  });

  it("cancels a job that takes too long, and has no wrapper send it again", async () => {
    const { machine, jobs } = await connected({ polls: 999 }, { timeoutMs: 1000 });
    await expect(call(withRetries(machine))).rejects.toEqual(
      refusal("MACHINE_FAILED", "within 1000 ms"),
    );
    await until(() => jobs[0]?.status === "CANCELLED");
    expect(jobs).toHaveLength(1);
  });

  it.each([
    ["POST", 429],
    ["POST", 503],
    ["GET", 429],
    ["GET", 500],
  ])("backs off when a %s gets %i", async (faulty, status) => {
    const intercept = ({ method, number, response }) =>
      method === faulty &&
      number < 4 &&
      number !== (faulty === "GET" ? 2 : 0) &&
      refuse(response, status);
    const { machine, jobs } = await connected({ intercept });
    const events = [];
    await call(machine, TRIO, { report: (event) => events.push(event) });
    expect(jobs).toHaveLength(1);
    expect(events[0]).toEqual({
      kind: "retry",
      message: expect.stringContaining(`HTTP ${status}; expected 200. The body is "No, ***."`),
    });
  });

  describe("in an outage", () => {
    const isPoll = (path) => path.includes("?id=");
    let waits: number[];
    beforeEach(() => {
      waits = [];
      vi.mocked(pause).mockImplementation(async (delayMs, signal) => {
        waits.push(delayMs);
        signal.throwIfAborted();
      });
      return () => vi.mocked(pause).mockReset();
    });

    /** Refuses the first `count` requests whose path `isHit`. */
    function outage(isHit, count, status, headers = {}) {
      let left = count;
      return ({ path, response }) => isHit(path) && left-- > 0 && refuse(response, status, headers);
    }

    it.each([
      ["polls", 500, isPoll],
      ["polls", 501, isPoll],
      ["polls", 503, isPoll],
      ["loads", 502, (path) => path.endsWith("/answer")],
    ])("%s on through forty replies of %i", async (_, status, isHit) => {
      const { machine, jobs, sent } = await connected({ intercept: outage(isHit, 40, status) });
      const report = vi.fn();
      expect((await call(machine, TRIO, { report })).samples[0]).toEqual(TRIO_GROUND);
      expect([jobs.length, sent("DELETE").length, report.mock.calls.length]).toEqual([1, 0, 40]);
      expect(Math.max(...waits)).toBe(2000);
    });

    it("looks for a submitted job until it can tell, and does not send it again", async () => {
      const lookUps = outage((path) => path.includes("?label="), 40, 503);
      const intercept = async (request) =>
        request.method === "POST"
          ? (await request.accept()) && refuse(request.response, 503)
          : lookUps(request);
      const { machine, sent } = await connected({ intercept });
      expect((await call(machine)).samples[0]).toEqual(TRIO_GROUND);
      expect(sent("POST")).toHaveLength(1);
    });

    it("waits as long as the server asks", async () => {
      const intercept = outage(isPoll, 1, 503, { "retry-after": "90" });
      await call((await connected({ intercept })).machine);
      expect(waits).toContain(90_000);
    });

    it("gives up at timeoutMs, or when the run is aborted, and cancels the job", async () => {
      const intercept = outage(isPoll, Number.POSITIVE_INFINITY, 500);
      const timed = await connected({ intercept }, { timeoutMs: 1000 });
      await expect(call(timed.machine)).rejects.toEqual(
        refusal("MACHINE_FAILED", "within 1000 ms"),
      );
      const { machine, jobs } = await connected({ intercept }, { concurrency: 1 });
      const controller = new AbortController();
      let retries = 0;
      const onMachineEvent = () => ++retries === 40 && controller.abort();
      const options = { machine, maxEpochs: 1e9, signal: controller.signal, onMachineEvent };
      expect((await solveQubo(randomQubo(30), { ...options, strategy: "paper" })).stopReason).toBe(
        "aborted",
      );
      await Promise.all([timed.machine.close(), machine.close()]);
      expect([...timed.jobs, ...jobs].map(({ status }) => status)).toEqual([
        "CANCELLED",
        "CANCELLED",
      ]);
    });

    it.each([
      [401, 1],
      [429, 9],
    ])("gives up on polls that get %i, after %i", async (status, polls) => {
      const { machine, requests } = await connected({ intercept: outage(isPoll, 40, status) });
      await expect(call(machine)).rejects.toEqual(refusal("MACHINE_FAILED", `HTTP ${status}`));
      await machine.close();
      expect(requests.filter(({ path }) => isPoll(path))).toHaveLength(polls);
    });
  });

  it.each([500, 503, 504, "a lost connection"])(
    "finds a job again whose submission ended in %s",
    async (status) => {
      const intercept = async ({ method, accept, response }) =>
        method === "POST" &&
        (await accept()) &&
        (status > 0 ? refuse(response, status) : response.destroy());
      const { machine, sent } = await connected({ intercept });
      expect((await call(withRetries(machine))).samples[0]).toEqual(TRIO_GROUND);
      expect(sent("POST")).toHaveLength(1);
    },
  );

  it("does not send a job again that may yet appear", async () => {
    const { machine, sent } = await connected({
      intercept: ({ method, response }) => method === "POST" && refuse(response, 504),
    });
    await expect(call(withRetries(machine))).rejects.toEqual(
      refusal("MACHINE_FAILED", "may have been billed"),
    );
    expect(sent("POST")).toHaveLength(1);
  });

  it.each([
    ["a refusal", [{ error_code: 400, error_msg: `Bad ${TOKEN}` }], '"Bad ***"'],
    ["a failure", [{ id: "a", status: "FAILED", error_message: TOKEN }], '"FAILED" ("***")'],
    ["a wrong shape", [{ id: "a", answer: { format: TOKEN } }], "0.answer.format"],
    ["no status", [], "refused"],
  ])(
    "fails on %s, with the token in no error, event, checkpoint or result",
    async (_, reply, words) => {
      const { machine } = await connected({
        intercept: ({ method, response }) =>
          method === "POST" && response.end(JSON.stringify(reply)),
      });
      const seen = [];
      const options = {
        machine,
        maxEpochs: 2,
        onMachineEvent: (e) => seen.push(e),
        onCheckpoint: (c) => seen.push(c),
      };
      const error = await solveQubo(randomQubo(30), options).catch((caught) => caught);
      expect(error).toEqual(refusal("MACHINE_FAILED", words));
      seen.push(
        error,
        machine,
        await solveQubo(randomQubo(30), { ...options, machineFallback: true }),
      );
      expect(inspect(seen, { depth: 20, showHidden: true })).not.toContain(TOKEN);
    },
  );

  it.each([
    [{ token: "wrong-token" }, "MACHINE_FAILED", "HTTP 401; expected 200. Check the token."],
    [{ token: undefined }, "INVALID_OPTION", "token is missing"],
    [{ token: "two\nlines" }, "INVALID_OPTION", "token is malformed"],
    [{ solver: "Resting" }, "MACHINE_FAILED", 'expected one of "Mock_system1.1"'],
    ...[
      "Mock_system1.1;graph_id=0def",
      "Mock_system1.1;graph_id=0abc;edition=2",
      "Mock_system1.1;0abc",
      ";graph_id=0abc",
      '{"graph_id": "0def"}',
    ].map((solver) => [{ solver }, "MACHINE_FAILED", 'one of "Mock_system1.1;graph_id=0abc"']),
    [{ solver: '{"topology__type": "zephyr"}' }, "MACHINE_FAILED", "No solver"],
    [{ solver: '{"num_qubits__gt": 9}' }, "INVALID_OPTION", "other features"],
    [{ profile: "absent" }, "INVALID_OPTION", 'no profile "absent"'],
  ])("refuses %j", async (options, code, words) => {
    await expect(connected({}, options)).rejects.toEqual(refusal(code, words));
  });

  it.each([
    "Mock_system1.1",
    "Mock_system1.1;graph_id=0abc",
    "Mock%5Fsystem1.1;graph_id=0%61bc",
    '{"graph_id": "0abc"}',
    '{"qpu": true, "topology__type": "mock"}',
  ])("takes the solver %s", async (solver) => {
    expect((await connected({}, { solver })).machine.solver).toBe("Mock_system1.1");
  });

  it("asks for a region's endpoint, without the token", async () => {
    const { endpoint, requests } = await served();
    vi.stubEnv("DWAVE_METADATA_API_ENDPOINT", endpoint);
    vi.stubEnv("DWAVE_API_REGION", "eu-central-1");
    await dwaveMachine({ token: TOKEN });
    expect(requests).toMatchObject([
      { path: "/sapi/regions/eu-central-1", token: undefined },
      { token: TOKEN },
    ]);
  });

  it("serves the command line", async () => {
    const { endpoint } = await served();
    vi.stubEnv(
      "DWAVE_CONFIG_FILE",
      saved("cli.conf", `[defaults]\nendpoint = ${endpoint}\ntoken = ${TOKEN}`),
    );
    const args = ["solve", "--machine", "dwave", "--max-epochs", "1", "--qpu-time", "1"];
    const { stdout } = await run(args, { input: "[[-1, 2], [0, -2]]" });
    expect(stdout).toMatch(
      /Machine +1 call, \d with a gain\n +0.015 s on the device\n +2 variables a call/,
    );
  });
});

describe("Ocean's configuration", () => {
  const FILE =
    '# Mine\n[defaults]\ntoken = shared\nendpoint: one\n\n[first]\nSolver = a;graph_id=b\n[second]\n; other\ntoken=own\nsolver = {\n  "qpu": true}\n';
  const configOf = (content, given = {}, profile = undefined) => {
    vi.stubEnv("DWAVE_CONFIG_FILE", saved("dwave.conf", content));
    return oceanConfig(given, profile);
  };

  it.each([
    ["plain", FILE],
    ["from Windows", `\ufeff${FILE.replaceAll("\n", "\r\n")}`],
    ["in UTF-16", Buffer.from(`\ufeff${FILE}`, "utf16le")],
  ])("gives the first profile over the defaults, %s", (_, content) => {
    expect(configOf(content)).toEqual({ token: "shared", endpoint: "one", solver: "a;graph_id=b" });
  });

  it("puts options over the environment, and that over the file", () => {
    vi.stubEnv("DWAVE_PROFILE", "second");
    expect(configOf(FILE)).toEqual({ token: "own", endpoint: "one", solver: '{\n"qpu": true}' });
    vi.stubEnv("DWAVE_API_TOKEN", "set");
    vi.stubEnv("DWAVE_API_REGION", "far");
    expect(configOf(FILE, {}, "first")).toEqual({
      token: "set",
      region: "far",
      solver: "a;graph_id=b",
    });
    expect(configOf(FILE, { token: "given", endpoint: "two" })).toMatchObject({
      token: "given",
      endpoint: "two",
      region: undefined,
    });
  });

  it("names a bad line without quoting it, and a missing file", () => {
    expect(() => configOf(`[a]\n${TOKEN}`)).toThrow(
      /^Line 2 of \S+ is malformed; expected \[profile\], and then key = value.$/,
    );
    vi.stubEnv("DWAVE_CONFIG_FILE", at("absent"));
    expect(() => oceanConfig({})).toThrow("ENOENT");
  });
});
