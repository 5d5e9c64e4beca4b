// D-Wave's Solver API on loopback, over an emulated annealer. It shares no code with src/dwave.
import { once } from "node:events";
import { createServer } from "node:http";
import { buffer } from "node:stream/consumers";
import { isDeepStrictEqual } from "node:util";
import { inflateSync } from "node:zlib";
import { chimeraGraph, emulatedAnnealer, IsingModel } from "../../src";

export const TOKEN = "DEV-0123456789abcdef";
export const QPU_TIME_MS = 15;

const base64 = (typed) => Buffer.from(typed.buffer).toString("base64");
const doubles = (text) => new Float64Array(Uint8Array.from(Buffer.from(text, "base64")).buffer);

/**
 * A job is pending for `polls` polls. `intercept({ method, path, number, accept, response })` sees
 * each request first, and returns true if it has dealt with it; `accept` does what the API would.
 */
export async function mockSapi({
  graph = chimeraGraph(3),
  polls = 1,
  intercept = () => false,
} = {}) {
  const { size, edges } = graph;
  const qubits = [...new Set(edges.flat())].sort((a, b) => a - b);
  const identity = { name: "Mock_system1.1", version: { graph_id: "0abc" } };
  const described = { status: "ONLINE", description: "", avg_load: 0 };
  const properties = {
    ...{ category: "qpu", supported_problem_types: ["ising", "qubo"], num_qubits: size },
    ...{ qubits, couplers: edges, h_range: [-4, 4], j_range: [-1, 1] },
    ...{ topology: { type: "mock" }, parameters: { num_reads: "" } },
  };
  const solvers = [
    {
      ...described,
      identity: { name: "hybrid" },
      properties: { supported_problem_types: ["bqm"] },
    },
    { ...described, identity: { name: "Resting" }, properties, status: "OFFLINE" },
    { ...described, identity, properties },
  ];
  const [jobs, requests] = [[], []];

  async function answerTo({ data, params }) {
    const fields = doubles(data.lin);
    const active = qubits.filter((_, k) => !Number.isNaN(fields[k]));
    const [h, isActive] = [new Float64Array(size), new Set(active)];
    for (const [k, qubit] of qubits.entries()) h[qubit] = fields[k] || 0;
    const used = edges.filter((edge) => edge.every((qubit) => isActive.has(qubit)));
    const weights = doubles(data.quad);
    const isInRange = h.every((x) => Math.abs(x) <= 4) && weights.every((x) => Math.abs(x) <= 1);
    if (fields.length !== qubits.length || weights.length !== used.length || !isInRange) return;
    const problem = IsingModel.from({ h, couplings: used.map(([i, j], k) => [i, j, weights[k]]) });
    const annealer = emulatedAnnealer({ size, edges, reads: Math.min(2, params.num_reads ?? 1) });
    const { samples } = await annealer.solve(problem, {
      seed: jobs.length,
      signal: new AbortController().signal,
    });
    const stride = Math.ceil(active.length / 8);
    const bits = new Uint8Array(stride * samples.length);
    for (const [s, sample] of samples.entries()) {
      for (const [k, qubit] of active.entries()) {
        if (sample[qubit] > 0) bits[s * stride + Math.floor(k / 8)] += 2 ** (7 - (k % 8));
      }
    }
    return {
      format: "qp",
      num_variables: size,
      active_variables: base64(Int32Array.from(active)),
      energies: base64(Float64Array.from(samples, (sample) => problem.energy(sample))),
      num_occurrences: base64(Int32Array.from(samples, () => 1)),
      solutions: base64(bits),
      timing: { qpu_access_time: 1000 * QPU_TIME_MS },
    };
  }

  const statusOf = ({ id, label = null, status, type, solver, error_message }) => ({
    ...{ id, label, status, type, solver, error_message },
    submitted_on: "2025-01-01T00:00:00Z",
  });
  const withAnswer = (job) => ({
    ...statusOf(job),
    ...(job.status === "COMPLETED" && { answer: job.answer }),
  });
  const cancel = (job) =>
    statusOf(Object.assign(job, job.status === "PENDING" && { status: "CANCELLED" }));
  const poll = (job) =>
    statusOf(
      Object.assign(job, job.status === "PENDING" && --job.polls <= 0 && { status: "COMPLETED" }),
    );

  async function submit(body) {
    const answer = isDeepStrictEqual(body.solver, identity) && (await answerTo(body));
    if (!answer) return { error_code: 400, error_msg: "Bad solver or data." };
    const job = {
      ...body,
      answer,
      polls,
      id: `job-${jobs.length}`,
      status: polls ? "PENDING" : "COMPLETED",
    };
    jobs.push(job);
    return withAnswer(job);
  }

  /** The name of the resource, and the reply. */
  async function route(method, { pathname, searchParams }, body) {
    const [, , kind, id, part] = pathname.split("/");
    const job = jobs.find((each) => each.id === id);
    if (kind === "regions") return ["region", { code: id, name: id, endpoint }];
    if (kind === "solvers") {
      const solver = solvers.find(({ identity }) => identity.name === part);
      return part ? ["solver-definition", solver] : ["solver-definition-list", solvers];
    }
    if (method === "POST") return ["problems", await Promise.all(body.map(submit))];
    if (method === "DELETE" && job) return ["problem", cancel(job)];
    if (method === "DELETE")
      return ["problems", jobs.filter(({ id }) => body.includes(id)).map(cancel)];
    if (job)
      return part === "answer"
        ? ["problem-answer", { answer: job.answer }]
        : ["problem", withAnswer(job)];
    const ids = searchParams.get("id")?.split(",");
    if (ids) return ["problems", jobs.filter(({ id }) => ids.includes(id)).map(poll)];
    return [
      "problems",
      jobs.filter(({ label }) => label === searchParams.get("label")).map(statusOf),
    ];
  }

  const server = createServer(async (request, response) => {
    const { method, url: path, headers } = request;
    const bytes = await buffer(request);
    const text = headers["content-encoding"] === "deflate" ? inflateSync(bytes) : bytes;
    const body = text.length > 0 ? JSON.parse(text) : undefined;
    requests.push({ method, path, body, token: headers["x-auth-token"] });
    const number = requests.filter((earlier) => earlier.method === method).length;
    const accept = () => route(method, new URL(path, endpoint), body);
    if (await intercept({ method, path, number, accept, response })) return;
    if (headers["x-auth-token"] !== TOKEN && !path.includes("/regions/")) {
      return response.writeHead(401).end(`${headers["x-auth-token"]} is unknown`);
    }
    const [resource, reply] = await accept();
    response.setHeader(
      "content-type",
      `application/vnd.dwave.sapi.${resource}+json; version=3.0.0`,
    );
    response.end(JSON.stringify(reply));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const endpoint = `http://127.0.0.1:${server.address().port}/sapi/`;
  return { endpoint, jobs, requests, close: () => server.close().closeAllConnections() };
}
