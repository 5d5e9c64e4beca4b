// Problems that are known by name, written as textbooks write them.
import { type Expression, Model, not, type QuboMatrix, sum } from "../../src";
import { Random } from "../../src/support/random";
import { textbookQubo } from "../search/recovery/textbook";

export interface Graph {
  size: number;
  edges: number[][];
}

/** Its steps, each a machine and a duration. */
export type Job = number[][];

/** Stop 0 is the depot. */
export interface Deliveries {
  distance: number[][];
  demand: number[];
  capacity: number;
  /** For each stop: the earliest and the latest start, and the time that it takes. */
  windows?: number[][];
}

export const range = (count: number): number[] => [...Array(count).keys()];
const pairsOf = (count: number): number[][] =>
  range(count).flatMap((i) => range(count).flatMap((j) => (i === j ? [] : [[i, j]])));

/** Only vertices of different hidden colours are joined. */
export function plantedGraph(size: number, colours: number, density: number, seed: number): Graph {
  const random = new Random(seed);
  const mayJoin = ([a, b]: number[]) => a < b && a % colours !== b % colours;
  return {
    size,
    edges: pairsOf(size).filter((pair) => mayJoin(pair) && random.fraction() < density),
  };
}

/** Whole numbers from 1 to 50 off the diagonal, with no symmetry. */
export function randomTable(size: number, seed: number): number[][] {
  const random = new Random(seed);
  return range(size).map((i) => range(size).map((j) => (i === j ? 0 : 1 + random.below(50))));
}

export function colouringModel({ size, edges }: Graph, colours: number): Model {
  const model = new Model();
  const colourOf = range(size).map((v) => model.oneOf(`v${v}`, range(colours)));
  for (const [a, b] of edges)
    for (const c of range(colours))
      model.constrain(`${a}-${b} ${c}`, colourOf[a].is(c).plus(colourOf[b].is(c)), { atMost: 1 });
  return model;
}

/** Its energy is 0 for a colouring with no clash. */
export function colouringMatrix({ size, edges }: Graph, colours: number, seed: number): QuboMatrix {
  const clashes = edges.flatMap(([a, b]) =>
    range(colours).map((c) => [a * colours + c, b * colours + c, 1]),
  );
  const rows = range(size).map((v) =>
    oneHot(
      range(colours).map((c) => v * colours + c),
      1,
    ),
  );
  return textbookQubo(size * colours, clashes, rows, seed).matrix;
}

/** As in examples/tour.ts: a choice of stop for each position. */
export function tourModel(distance: number[][]): Model {
  const model = new Model();
  const stops = range(distance.length);
  const visits = stops.map((k) => model.oneOf(`visit ${k}`, k === 0 ? [0] : stops.slice(1)));
  for (const stop of stops.slice(1))
    model.constrain(`stop ${stop}`, sum(visits.slice(1).map((visit) => visit.is(stop))), {
      equals: 1,
    });
  const legs = visits.flatMap((visit, k) => {
    const next = visits[(k + 1) % visits.length];
    return visit.options.flatMap((from) =>
      next.options
        .filter((to) => to !== from)
        .map((to) => visit.is(from).times(next.is(to)).times(distance[from][to])),
    );
  });
  return model.minimize(sum(legs));
}

export function tourMatrix(distance: number[][], seed: number): QuboMatrix {
  const size = distance.length;
  const follows = range(size).map((i) => range(size).map((j) => Number(j === (i + 1) % size)));
  return assignmentMatrix(follows, distance, seed);
}

/** A choice of place for each item. Each product takes in one item's whole row of distances. */
export function assignmentModel(flow: number[][], distance: number[][]): Model {
  const model = new Model();
  const places = range(distance.length);
  const at = flow.map((_, i) => model.oneOf(`item ${i}`, places));
  const distanceTo = at.map((choice) =>
    places.map((p) => sum(places.map((q) => choice.is(q).times(p === q ? 0 : distance[p][q])))),
  );
  const terms = pairsOf(flow.length).flatMap(([i, j]) =>
    flow[i][j] === 0
      ? []
      : places.map((p) => at[i].is(p).times(distanceTo[j][p]).times(flow[i][j])),
  );
  for (const p of places) {
    const bounds = flow.length < places.length ? { atMost: 1 } : { equals: 1 };
    model.constrain(`place ${p}`, sum(at.map((choice) => choice.is(p))), bounds);
  }
  return model.minimize(sum(terms));
}

/** The penalty is the most that one item can cost. */
export function assignmentMatrix(flow: number[][], distance: number[][], seed: number): QuboMatrix {
  const size = flow.length;
  const pairs = pairsOf(size);
  function* terms() {
    for (const [i, j] of pairs.filter(([i, j]) => flow[i][j] !== 0))
      for (const [p, q] of pairs) yield [i * size + p, j * size + q, flow[i][j] * distance[p][q]];
  }
  const flowOf = (i: number) => flow.reduce((total, row, j) => total + row[i] + flow[i][j], 0);
  const longest = pairs.reduce((most, [p, q]) => Math.max(most, distance[p][q]), 0);
  const penalty = longest * Math.max(...range(size).map(flowOf));
  const rows = range(size).flatMap((k) => [
    oneHot(
      range(size).map((other) => k * size + other),
      penalty,
    ),
    oneHot(
      range(size).map((other) => other * size + k),
      penalty,
    ),
  ]);
  return textbookQubo(size * size, terms(), rows, seed).matrix;
}

/** A start for each step, and a bit for each pair of steps on a machine that says which is first. */
export function jobShopModel(jobs: Job[], goal: "makespan" | "total" = "makespan"): Model {
  const model = new Model();
  const horizon = jobs.flat().reduce((total, [, duration]) => total + duration, 0);
  const steps = jobs.map((job, j) =>
    job.map(([machine, duration], k) => {
      const start = model.integer(`start ${j}.${k}`, 0, horizon);
      return { name: `${j}.${k}`, machine, start, end: start.plus(duration) };
    }),
  );
  const precede = (name: string, end: Expression, start: Expression, when?) =>
    model.constrain(name, start.minus(end), { atLeast: 0, when });
  for (const job of steps)
    for (const [k, { name, start }] of job.entries())
      if (k > 0) precede(name, job[k - 1].end, start);
  const all = steps.flat();
  for (const [k, a] of all.entries()) {
    for (const b of all.slice(0, k).filter(({ machine }) => machine === a.machine)) {
      const isFirst = model.binary(`${a.name} first of ${b.name}`);
      precede(`${a.name} before ${b.name}`, a.end, b.start, isFirst);
      precede(`${b.name} before ${a.name}`, b.end, a.start, not(isFirst));
    }
  }
  const ends = steps.map((job) => job[job.length - 1].end);
  if (goal === "total") return model.minimize(sum(ends));
  const makespan = model.integer("makespan", 0, horizon);
  for (const [j, end] of ends.entries()) precede(`job ${j}`, end, makespan);
  return model.minimize(makespan);
}

/** A bit for each arc, and a load at each stop that grows along the arcs in use. So does the time. */
export function routingModel({ distance, demand, capacity, windows }: Deliveries): Model {
  const model = new Model();
  const stops = range(distance.length);
  const customers = stops.slice(1);
  const arcs = stops.map((i) => stops.map((j) => (i === j ? 0 : model.binary(`${i}>${j}`))));
  for (const i of customers) {
    model.constrain(`leave ${i}`, sum(arcs[i]), { equals: 1 });
    model.constrain(`enter ${i}`, sum(arcs.map((row) => row[i])), { equals: 1 });
  }
  const load = stops.map((i) => i && model.integer(`load ${i}`, demand[i], capacity));
  const time = windows?.map(([from, to], i) => i && model.integer(`time ${i}`, from, to));
  for (const [i, j] of pairsOf(stops.length)) {
    const when = arcs[i][j];
    if (i > 0 && j > 0)
      model.constrain(`load ${i}>${j}`, load[j].minus(load[i]), { atLeast: demand[j], when });
    if (!time) continue;
    const wait = sum([j > 0 ? time[j] : windows[0][1]]).minus(time[i]);
    model.constrain(`time ${i}>${j}`, wait, { atLeast: windows[i][2] + distance[i][j], when });
  }
  return model.minimize(
    sum(pairsOf(stops.length).map(([i, j]) => arcs[i][j].times(distance[i][j]))),
  );
}

/** The least time in which the machines can do all the jobs. */
export function balancingModel(durations: number[], machines: number): Model {
  const model = new Model();
  const machineOf = durations.map((_, job) => model.oneOf(`job ${job}`, range(machines)));
  const makespan = model.integer(
    "makespan",
    0,
    durations.reduce((a, b) => a + b),
  );
  for (const m of range(machines)) {
    const load = sum(machineOf.map((choice, job) => choice.is(m).times(durations[job])));
    model.constrain(`machine ${m}`, makespan.minus(load), { atLeast: 0 });
  }
  return model.minimize(makespan);
}

/** Three jobs for each machine, which add up to `total`. */
export function plantedDurations(machines: number, total: number, seed: number): number[] {
  const random = new Random(seed);
  const draw = () => Math.floor(total * (0.22 + 0.2 * random.fraction()));
  const triples = range(machines).map(() => [draw(), draw()]);
  return random.shuffle(triples.flatMap(([a, b]) => [a, b, total - a - b]));
}

export interface Party {
  guests: number;
  seats: number;
  /** Two guests, and what it is worth that they share a table. */
  friends: number[][];
  couples: number[][];
  feuds: number[][];
}

/** A third of the guests are in couples, and every table is full. */
export function randomParty(guests: number, seats: number, seed: number): Party {
  const random = new Random(seed);
  const pairs = random.shuffle(pairsOf(guests).filter(([a, b]) => a + 1 < b));
  return {
    guests,
    seats,
    friends: pairs.slice(guests, 6 * guests).map((pair) => [...pair, 1 + random.below(9)]),
    couples: range(Math.floor(guests / 6)).map((k) => [2 * k, 2 * k + 1]),
    feuds: pairs.slice(0, guests / 3),
  };
}

export function seatingModel({ guests, seats, friends, couples, feuds }: Party): Model {
  const model = new Model();
  const tables = range(Math.ceil(guests / seats));
  const at = range(guests).map((guest) => model.oneOf(`guest ${guest}`, tables));
  for (const t of tables) {
    model.constrain(`table ${t}`, sum(at.map((choice) => choice.is(t))), { atMost: seats });
    for (const [a, b] of couples)
      model.constrain(`couple ${a} at ${t}`, at[a].is(t).minus(at[b].is(t)), { equals: 0 });
    for (const [a, b] of feuds)
      model.constrain(`feud ${a}-${b} at ${t}`, at[a].is(t).plus(at[b].is(t)), { atMost: 1 });
  }
  const joys = friends.flatMap(([a, b, joy]) =>
    tables.map((t) => at[a].is(t).times(at[b].is(t)).times(joy)),
  );
  return model.maximize(sum(joys));
}

/** Adds a row over many variables that good solutions keep anyway, though presolve cannot tell. */
export function withLooseRow(model: Model): Model {
  const bits = [...model.variables.values()].flatMap((variable) =>
    "options" in variable
      ? [variable.is(variable.options[0])]
      : variable.max === 1
        ? [variable]
        : [],
  );
  const weights = bits.map((_, k) => 1 + (k % 3));
  const total = weights.reduce((a, b) => a + b, 0);
  const row = sum(bits.map((bit, k) => bit.times(weights[k])));
  return model.constrain("loose", row, { atMost: Math.floor(0.9 * total) });
}

function oneHot(variables: number[], weight: number) {
  return { variables, low: 1, high: 1, weight };
}
