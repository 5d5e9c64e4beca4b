import { once } from "node:events";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";
import { inspect } from "node:util";
import { httpMachine, IsingModel, solveQubo, withRetries } from "icd2s";
import { readProblem } from "icd2s/formats";
import { checkMachine } from "icd2s/testing";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { dimodRequest } from "../../src/machine/dimod-request";
import { B } from "../support/problems";
import { refusal } from "../support/refusal";
import { call, gate, TRIO, TRIO_GROUND } from "./devices";
import { descend, sampleSet } from "./wire";

const TOKEN = "s3cr3t/t0k3n+0123456789";

/** A server on loopback. What `handle` returns, if anything, is sent as JSON. */
async function serve(handle) {
  const requests = [];
  const server = createServer(async (request, response) => {
    const bqm = await json(request);
    const number = requests.push({ bqm, headers: request.headers, method: request.method });
    const reply = handle({ bqm, number, request, response });
    if (reply?.constructor === Object) response.end(JSON.stringify(reply));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  return { url: `http://127.0.0.1:${server.address().port}/sample`, requests, server };
}

async function machineFor(handle, options = {}) {
  const { url, requests } = await serve(handle);
  const headers = { Authorization: `Bearer ${TOKEN}` };
  return { machine: httpMachine({ url, size: 40, headers, ...options }), requests };
}

async function answerTo(reply, problem = TRIO) {
  return call((await machineFor(() => reply)).machine, problem);
}

describe("httpMachine", () => {
  it("posts the problem as a BQM, with the hints and the headers", async () => {
    const { machine, requests } = await machineFor(({ bqm }) => descend(bqm));
    await call(machine, TRIO, { seed: 7 });
    const [{ bqm, headers, method }] = requests;
    const { matrix } = await readProblem(JSON.stringify(bqm), { format: "bqm-json" });
    expect(matrix.h).toEqual(TRIO.h);
    expect([...matrix.couplings()]).toEqual([[1, 2, 3]]);
    expect(bqm).toMatchObject({ offset: 10, info: { seed: 7, initial: [1, 1, 1] } });
    expect(method).toBe("POST");
    expect(headers).toMatchObject({
      authorization: `Bearer ${TOKEN}`,
      "content-type": "application/json",
    });
  });

  it("passes checkMachine and serves a run", async () => {
    const { machine } = await machineFor(({ bqm }) => descend(bqm), { concurrency: 3 });
    expect((await checkMachine(machine)).failures).toEqual([]);
    expect((await solveQubo(B, { machine, seed: 1, maxEpochs: 5 })).energy).toBe(-48);
  });

  it.each([
    ["spins", sampleSet([[-1, 1, -1]])],
    ["shuffled columns", sampleSet([[-1, -1, 1]], { labels: [2, 0, 1] })],
    ["bits", sampleSet([[0, 1, 0]], { variable_type: "BINARY" })],
    ["packed rows", sampleSet([[0b100]], { labels: [2, 0, 1], sample_packed: true })],
    [
      "rows packed by default",
      sampleSet([[0b010]], { labels: [0, 1, 2], sample_packed: undefined }),
    ],
  ])("reads %s", async (_, reply) => {
    expect(await answerTo(reply)).toEqual({ samples: [TRIO_GROUND] });
  });

  it("reads packed rows of several words", async () => {
    const problem = IsingModel.from({ h: new Float64Array(34) });
    const reply = sampleSet([[2 ** 31 + 1, 2]], {
      labels: [...problem.h.keys()],
      sample_packed: true,
    });
    const [spins] = (await answerTo(reply, problem)).samples;
    expect([...spins.keys()].filter((i) => spins[i] === 1)).toEqual([0, 31, 33]);
  });

  it.each([{ device_time_ms: 12.5 }, { timing: { qpu_access_time: 12_500 } }])(
    "reads the device time from %j",
    async (info) => {
      expect((await answerTo(sampleSet([[1, 1, 1]], { info }))).deviceTimeMs).toBe(12.5);
    },
  );

  it.each([
    [{ samples: [[1, 1, 1]] }, "expected the JSON of a dimod SampleSet"],
    [{ error: "no embedding" }, 'reports "no embedding"'],
    [sampleSet([], { labels: [0, 1, 2] }), "sample_data.data is an array of length 0"],
    [sampleSet([[1, 1]]), "variable_labels is an array of length 2"],
    [sampleSet([[1, 1]], { labels: [0, 1, 2] }), "data[0] is an array of length 2"],
    [sampleSet([[1, 1, 1]], { labels: [0, 1, 1] }), "variable_labels[2] is 1"],
    [sampleSet([[1, 1, 1]], { labels: [0, 1, "2"] }), 'variable_labels[2] is "2"'],
    [sampleSet([[1, 3, 1]]), "data[0][1] is 3; expected -1 or +1"],
    [sampleSet([[1, 0, 1]]), "data[0][1] is 0; expected -1 or +1"],
    [sampleSet([[1, 1, 1]], { variable_type: "INTEGER" }), 'variable_type is "INTEGER"'],
    [sampleSet([[-1]], { labels: [0, 1, 2], sample_packed: true }), "data[0][0] is -1"],
    [sampleSet([[1, 1, 1]], { info: { device_time_ms: -1 } }), "device time is -1"],
  ])("refuses a bad reply: %#", async (reply, text) => {
    await expect(answerTo(reply)).rejects.toEqual(refusal("MACHINE_FAILED", text));
  });
});

describe("httpMachine's faults", () => {
  const status =
    (code, headers) =>
    ({ request, response }) =>
      response.writeHead(code, headers).end(`You sent ${request.headers.authorization}`);
  const dropped = ({ request }) => request.socket.destroy();
  const cutShort = ({ request, response }) => response.write("{", () => request.socket.destroy());
  const echoes = (wrap) => () => wrap(`${"x".repeat(50)}${TOKEN}`);

  const PASSING = [
    ["429", status(429, { "retry-after": "0" }), "HTTP 429"],
    ["500", status(500), "HTTP 500"],
    ["a dropped connection", dropped, "connection"],
    ["a reply cut short", cutShort, "connection"],
    ["busy with status 200", () => ({ error: `busy ${TOKEN}`, retryable: true }), "busy"],
  ];
  const LASTING = [
    ["401", status(401), "HTTP 401"],
    ["400", status(400), 'The body is "You sent ***"'],
    ["a redirect", status(307, { location: "/elsewhere" }), "Redirects are not followed"],
    ["a page of text", status(200), 'The reply is "You sent ***"'],
    ["an encoded echo", () => ({ error: encodeURIComponent(TOKEN) }), '"***"'],
    ["an echo in a label", echoes((text) => sampleSet([[1]], { variable_type: text })), "x***"],
  ];

  async function runWith(fault, wrap = (machine) => machine) {
    const { machine, requests } = await machineFor((exchange) =>
      exchange.number === 2 ? fault(exchange) : descend(exchange.bqm),
    );
    const events = [];
    const onMachineEvent = (event) => events.push(event);
    const options = { machine: wrap(machine), strategy: "paper", seed: 1, onMachineEvent };
    const outcome = await solveQubo(B, { ...options, maxEpochs: 3 }).catch((error) => error);
    expect(inspect([outcome, events], { depth: null, showHidden: true })).not.toContain("s3cr3t");
    return { outcome, requests };
  }
  const retrying = (machine) => withRetries(machine, { delayMs: 0 });

  it.each(PASSING)("%s ends a run that has no retries", async (_, fault, text) => {
    const { outcome } = await runWith(fault);
    expect(outcome).toEqual(refusal("MACHINE_FAILED", text));
    expect(outcome.best.energy).toBe(B.energy(outcome.best.solution));
  });

  it.each(PASSING)("%s is retried", async (_, fault) => {
    const { outcome } = await runWith(fault, retrying);
    expect(outcome).toMatchObject({ energy: -48, stats: { machineEvents: { retry: 1 } } });
  });

  it.each(LASTING)("%s is not retried", async (_, fault, text) => {
    const { outcome, requests } = await runWith(fault, retrying);
    expect(outcome).toEqual(refusal("MACHINE_FAILED", text));
    expect(requests).toHaveLength(2);
  });

  it("hands Retry-After on, in seconds or as a date", async () => {
    const waitFor = async (header) => {
      const { machine } = await machineFor(status(429, { "retry-after": header }));
      return (await call(machine).catch((error) => error)).retryAfterMs;
    };
    expect(await waitFor("120")).toBe(120_000);
    expect(await waitFor("soon")).toBe(0);
    const days = (await waitFor(new Date(Date.now() + 3 * 864e5).toUTCString())) / 864e5;
    expect(days).toBeCloseTo(3, 1);
  });

  it.each(["Asia/Tokyo", "America/Los_Angeles"])(
    "reads a date with no zone as UTC, in %s",
    async (zone) => {
      vi.stubEnv("TZ", zone);
      onTestFinished(() => void vi.unstubAllEnvs());
      const year = new Date().getUTCFullYear() + 2;
      for (const header of [
        `Sun Nov  6 08:49:37 ${year}`,
        `${year}-11-06T08:49:37`,
        `06 Nov ${year} 09:49:37 +0100`,
      ]) {
        const { machine } = await machineFor(status(429, { "retry-after": header }));
        const { retryAfterMs } = await call(machine).catch((error) => error);
        expect((Date.now() + retryAfterMs - Date.UTC(year, 10, 6, 8, 49, 37)) / 36e5).toBeCloseTo(
          0,
          1,
        );
      }
    },
  );

  it("waits for longer than fetch's own time-outs", async () => {
    const { url } = await serve(
      ({ bqm, response }) =>
        void setTimeout(() => response.end(JSON.stringify(descend(bqm))), 1600),
    );
    const key = Symbol.for("undici.globalDispatcher.1");
    new Headers(); // Loads fetch, and with it the dispatcher.
    const usual = globalThis[key];
    globalThis[key] = new usual.constructor({ headersTimeout: 1 });
    onTestFinished(() => void Reflect.set(globalThis, key, usual));
    const plain = fetch(url, {
      method: "POST",
      body: dimodRequest(TRIO, { seed: 1, initial: TRIO_GROUND }, 1),
    }).catch(({ cause }) => cause.code);
    expect((await call(httpMachine({ url, size: 3 }))).samples).toHaveLength(1);
    expect(await plain).toBe("UND_ERR_HEADERS_TIMEOUT");
  });

  it("gives up on a silent server", async () => {
    const { machine } = await machineFor(() => {}, { timeoutMs: 20 });
    await expect(call(machine)).rejects.toEqual(refusal("MACHINE_FAILED", "within 20 ms"));
  });

  it("hangs up on an abort", async () => {
    const controller = new AbortController();
    const hungUp = gate();
    const { machine } = await machineFor(({ response }) => {
      response.on("close", hungUp.open);
      controller.abort("enough");
    });
    await expect(call(machine, TRIO, { signal: controller.signal })).rejects.toBe("enough");
    await hungUp.opened;
  });

  it("hangs up on a reply that is too long, without waiting for its end", async () => {
    const onClose = vi.fn();
    const endless = ({ response }) => response.on("close", onClose).write(" ".repeat(5000));
    const { machine } = await machineFor(endless, { maxReplyBytes: 1000 });
    await expect(call(machine)).rejects.toEqual(refusal("MACHINE_FAILED", "at most 1000 bytes"));
    await vi.waitFor(() => expect(onClose).toHaveBeenCalled(), 30_000);
  });

  it("names only the origin of a server that is gone", async () => {
    const { url, server } = await serve(() => {});
    await once(server.close(), "close");
    const error = await call(httpMachine({ url: `${url}?key=${TOKEN}`, size: 3 })).catch((e) => e);
    expect(error).toEqual(
      refusal("MACHINE_FAILED", `${new URL(url).origin} failed (ECONNREFUSED)`),
    );
    expect(inspect(error)).not.toContain("s3cr3t");
  });

  it.each([
    [{ url: undefined }, "options.url is missing"],
    [{ url: `/sample?key=${TOKEN}` }, "options.url is no URL"],
    [{ url: "file:///s3cr3t" }, "of another scheme"],
    [{ url: "http://me:s3cr3t@127.0.0.1/" }, "with a login"],
    [{ size: undefined }, "options.size is undefined"],
    [{ headers: `Bearer ${TOKEN}` }, "options.headers is no plain object"],
    [{ headers: { Authorization: undefined } }, '["Authorization"] is of type undefined'],
    [{ headers: { Authorization: `${TOKEN}\r\nX-More: 1` } }, "Header 1 of options.headers"],
  ])("refuses a bad option without quoting a token: %#", (options, text) => {
    const make = () => httpMachine({ url: "http://127.0.0.1/", size: 3, ...options });
    expect(make).toThrow(refusal("INVALID_OPTION", text));
    expect(make).not.toThrow("s3cr3t");
  });
});
