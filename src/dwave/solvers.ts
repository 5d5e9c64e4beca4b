import { unescape as unquote } from "node:querystring";
import { isDeepStrictEqual } from "node:util";
import * as v from "valibot";
import { badSecret } from "../machine/bridge-options";
import { machineFault } from "../machine/faults";
import { checkedUrl } from "../machine/http";
import type { Range } from "../machine/sparse/range";
import { QuboError } from "../support/errors";
import type { OceanConfig } from "./ocean-config";
import type { QpLayout } from "./qp-format";
import { Sapi } from "./sapi";

const DEFAULT_REGION = "na-west-1";
const DEFAULT_ENDPOINT = "https://cloud.dwavesys.com/sapi/";
const DEFAULT_METADATA_ENDPOINT = "https://cloud.dwavesys.com/metadata/v1/";

const NODE = v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(2 ** 20));
const INTERVAL = v.optional(v.tuple([v.number(), v.number()]), [-1, 1]);
const SOLVER = v.object({
  // Version 3 of the API has an identity where version 2 had an id.
  identity: v.optional(
    v.looseObject({ name: v.string(), version: v.nullish(v.record(v.string(), v.unknown())) }),
  ),
  id: v.optional(v.string()),
  status: v.optional(v.string(), "ONLINE"),
  properties: v.object({
    qubits: v.optional(v.array(NODE)),
    couplers: v.optional(v.array(v.tuple([NODE, NODE]))),
    h_range: INTERVAL,
    j_range: INTERVAL,
    topology: v.optional(v.object({ type: v.optional(v.string()) })),
  }),
});

type Listed = v.InferOutput<typeof SOLVER>;

/** A quantum processor. */
export interface Solver extends QpLayout, Range {
  readonly name: string;
  /** What a job calls it by. */
  readonly identity: unknown;
}

/** A connection to the endpoint of the configuration, or of its region. */
export async function connect(config: OceanConfig, signal?: AbortSignal): Promise<Sapi> {
  const { token = "", region = DEFAULT_REGION, metadata_api_endpoint: metadata } = config;
  if (!/^[!-~]+$/.test(token)) {
    const expected = "one word, in options.token, DWAVE_API_TOKEN or dwave.conf";
    throw badSecret("D-Wave's token", token ? "malformed" : "missing", expected);
  }
  const urlOf = (text: string): URL =>
    checkedUrl("D-Wave's endpoint", text, "an http or https URL");
  if (config.endpoint || (region === DEFAULT_REGION && !metadata)) {
    return new Sapi(urlOf(config.endpoint || DEFAULT_ENDPOINT), token);
  }
  const { endpoint } = await new Sapi(urlOf(metadata || DEFAULT_METADATA_ENDPOINT), "").ask({
    path: `regions/${encodeURIComponent(region)}`,
    reply: v.object({ endpoint: v.string() }),
    signal,
  });
  return new Sapi(urlOf(endpoint), token);
}

/** Of the processors that are online and fit `wanted`, the one with the most working qubits. */
export async function chooseSolver(
  sapi: Sapi,
  wanted: string = "",
  signal?: AbortSignal,
): Promise<Solver> {
  const fits = filterOf(wanted.trim());
  const listed = await sapi.ask({
    path: "solvers/remote/",
    resource: "solver-definition-list",
    reply: v.array(SOLVER),
    signal,
  });
  const online = listed.filter(
    ({ status, properties }) => /^online$/i.test(status) && properties.couplers?.length,
  );
  const qubitsOf = ({ properties }: Listed): number[] => properties.qubits ?? [];
  const [chosen] = online.filter(fits).sort((a, b) => qubitsOf(b).length - qubitsOf(a).length);
  if (!chosen) {
    const label = /;|graph_id/.test(wanted) ? idOf : nameOf;
    const names = online.map((solver) => sapi.secrets.quote(label(solver))).join(", ");
    const found = wanted
      ? `No solver that is online fits ${sapi.secrets.quote(wanted)}`
      : "No quantum processor is online";
    throw machineFault(`${found}; expected ${names ? `one of ${names}` : "one for this token"}.`);
  }
  const { couplers = [], h_range, j_range } = chosen.properties;
  return {
    name: sapi.secrets.hide(nameOf(chosen)),
    identity: chosen.identity ?? chosen.id,
    qubits: qubitsOf(chosen),
    couplers,
    maxField: Math.min(-h_range[0], h_range[1]),
    maxCoupling: Math.min(-j_range[0], j_range[1]),
  };
}

const nameOf = ({ identity, id }: Listed): string => identity?.name ?? id ?? "";

/** The `graph_id` of the working graph, which changes when qubits do, and any other part of the version. */
function versionOf({ identity }: Listed): string[] {
  return Object.entries(identity?.version ?? {})
    .filter(([, value]) => value !== null)
    .map(([key, value]) => `${key}=${value}`);
}

const idOf = (solver: Listed): string => [nameOf(solver), ...versionOf(solver)].join(";");

/** Ocean names a solver by its name, perhaps with ";graph_id=…", or by features in JSON. */
function filterOf(wanted: string): (solver: Listed) => boolean {
  if (wanted === "") return () => true;
  if (!wanted.startsWith("{")) {
    const [name, ...version] = wanted.split(";").map((part) => unquote(part));
    // As in Ocean, a version that is given must be the solver's whole version.
    return (solver) =>
      name === nameOf(solver) &&
      (version.length === 0 || isDeepStrictEqual(new Set(version), new Set(versionOf(solver))));
  }
  const text = v.optional(v.string());
  const features = v.safeParse(
    v.pipe(
      v.string(),
      v.parseJson(),
      v.strictObject({
        name: text,
        graph_id: text,
        topology__type: text,
        qpu: v.optional(v.literal(true)),
      }),
    ),
    wanted,
  );
  if (!features.success) {
    const expected =
      'a name, or JSON with only "name", "graph_id", "topology__type" and "qpu": true';
    throw new QuboError(
      "INVALID_OPTION",
      `D-Wave's solver is chosen by other features; expected ${expected}.`,
    );
  }
  const { name, graph_id: graph, topology__type: topology } = features.output;
  return (solver) =>
    (!name || name === nameOf(solver)) &&
    (!graph || graph === solver.identity?.version?.graph_id) &&
    (!topology || topology === solver.properties.topology?.type);
}
