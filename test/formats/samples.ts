import { allStates } from "../support/problems";

/** E(a, b, c) = −3a − 2b − 4c + 4ab − 2bc, in the order of `allStates`. */
export const E = [0, -3, -2, -1, -4, -7, -8, -7];
const MINUS_E = E.map((energy) => 0 - energy);

export const lines = (text) => `${text.replaceAll(" | ", "\n")}\n`;

export function energiesOf(problem) {
  if (problem.model) return energiesOf(problem.model.toQubo());
  const { matrix } = problem;
  const valuesOf = (bits) => ("h" in matrix ? Array.from(bits, (bit) => 2 * bit - 1) : bits);
  return Array.from(allStates(matrix.size), (bits) => matrix.energy(valuesOf(bits)) + 0);
}

export const BQM = {
  version: { bqm_schema: "3.0.0" },
  variable_labels: ["a", "b", "c"],
  variable_type: "BINARY",
  offset: 0,
  linear_biases: [-3, -2, -4],
  quadratic_biases: [4, -2],
  quadratic_head: [0, 1],
  quadratic_tail: [1, 2],
};

export const BQPJSON = {
  version: "1.0.0",
  variable_ids: [2, 5, 9],
  variable_domain: "boolean",
  scale: 2,
  offset: 0,
  linear_terms: [
    { id: 2, coeff: -1.5 },
    { id: 5, coeff: -1 },
    { id: 9, coeff: -2 },
  ],
  quadratic_terms: [
    { id_tail: 2, id_head: 5, coeff: 2 },
    { id_tail: 9, id_head: 5, coeff: -1 },
  ],
};

const sample = (format, sense, energies, text) => ({ format, sense, energies, text: lines(text) });

export const SAMPLES = [
  sample("qbsolv", "min", E, "c demo | p qubo 0 3 3 2 | 0 0 -3 | 1 1 -2 | 2 2 -4 | 0 1 4 | 1 2 -2"),
  sample("orlib", "max", MINUS_E, "1 | 3 5 | 1 1 3 | 2 2 2 | 3 3 4 | 1 2 -2 | 2 3 1"),
  sample("biqmac", "min", E, "3 5 | 1 1 -3 | 2 2 -2 | 3 3 -4 | 1 2 2 | 2 3 -1"),
  sample("alphaqubo", "max", MINUS_E, "p 3 5 | 1 1 3 | 2 2 2 | 3 3 4 | 1 2 -2 | 2 3 1"),
  sample("mqlib", "max", MINUS_E, "# demo | 3 5 | 1 1 3 | 2 2 2 | 3 3 4 | 1 2 -2 | 2 3 1"),
  sample("maxcut", "max", [0, 2, 5, 1, 1, 5, 2, 0], "3 3 | 1 2 3 | 2 3 2 | 1 3 -1"),
  sample("coo", "min", E, "# vartype=BINARY | 0 0 -3 | 1 1 -2 | 2 2 -4 | 0 1 4 | 1 2 -2"),
  sample("bqm-json", "min", E, JSON.stringify(BQM, null, 1)),
  sample("bqpjson", "min", E, JSON.stringify(BQPJSON, null, 1)),
  sample(
    "lp",
    "min",
    E,
    "Minimize | obj: -3 a - 2 b - 4 c + [ 8 a * b - 4 b * c ] / 2 | Binary | a b c | End",
  ),
  sample(
    "mtx",
    "min",
    E,
    "%%MatrixMarket matrix coordinate integer symmetric | 3 3 5 | 1 1 -3 | 2 2 -2 | 3 3 -4 | 2 1 2 | 3 2 -1",
  ),
  sample(
    "mps",
    "min",
    E,
    "NAME demo | ROWS |  N obj | COLUMNS |  a obj -3 |  b obj -2 |  c obj -4 | BOUNDS |  BV B a |  BV B b |  BV B c | QUADOBJ |  a b 4 |  b c -2 | ENDATA",
  ),
  sample(
    "opb",
    "min",
    E,
    "* #variable= 3 #constraint= 0 | min: -3 x1 -2 x2 -4 x3 | +4 x1 x2 -2 x2 x3 ;",
  ),
  sample("csv", "min", E, "-3,4,0 | 0,-2,-2 | 0,0,-4"),
  sample("qs", "min", E, "# ObjectiveOffset 0 | 3 5 | 1 1 -3 | 2 2 -2 | 3 3 -4 | 1 2 2 | 2 3 -1"),
  sample("json", "min", E, "{(0, 0): -3, | (1, 1): -2, (2, 2): -4, | (0, 1): 4, (1, 2): -2}"),
  sample(
    "lp-solve",
    "max",
    [0, 3, 2, 5, 4, 7, 6, 9],
    "max: 3a + 2b + 4c; | r: a + b <= 2; | bin a, b, c;",
  ),
  sample("cnf", "min", [1, 0, 0, 0], "p cnf 2 1 | 1 2 0"),
  sample("wcnf", "min", [2, 3, 2, 3], "p wcnf 2 2 9 | 2 1 0 | 3 -1 0"),
  sample(
    "qplib",
    "min",
    E,
    "demo | QBN | minimize | 3 | 2 | 2 1 8 | 3 2 -4 | -3 | 2 | 2 -2 | 3 -4 | 0 | 1e20 | 0 | 0 | 0 | 0 | 0 | 0",
  ),
];

export const LOOK_ALIKE = ["biqmac", "mqlib", "maxcut"];

export function npyFile(descr, shape, data) {
  const header = `{'descr': '${descr}', 'fortran_order': False, 'shape': (${shape}), }`.padEnd(117);
  return Buffer.concat([
    Buffer.from(`\x93NUMPY\x01\0\x76\0${header}\n`, "latin1"),
    Buffer.from(data.buffer),
  ]);
}
