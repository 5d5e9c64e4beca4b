import { Model, sum } from "icd2s";
import { uniformStream } from "./problems";

export const range = (count) => [...Array(count).keys()];

/** All of a result that must repeat. */
export function answerOf({ solutions, stopReason, epochs, stats }) {
  return {
    solutions: solutions.map(({ values, objective }) => ({ values, objective })),
    stopReason,
    epochs,
    methods: stats.methods,
  };
}

/** Jobs for agents with little room, where cheap jobs need much: slow to prove optimal. */
export function assignmentModel(agents, jobs, seed) {
  const next = uniformStream(seed);
  const model = new Model();
  const agentOf = range(jobs).map((job) => model.oneOf(`job${job}`, range(agents)));
  const costs = range(agents).map((agent) => {
    const needs = range(jobs).map(() => 1 + Math.floor(100 * next()));
    const total = (weights) =>
      sum(agentOf.map((choice, job) => choice.is(agent).times(weights[job])));
    model.constrain(`agent${agent}`, total(needs), { atMost: Math.floor((40 * jobs) / agents) });
    return total(needs.map((need) => 101 - need + Math.floor(21 * next())));
  });
  return model.minimize(sum(costs));
}

/** Low-autocorrelation sequences, with an integer for each correlation. */
export function labsModel(length) {
  const model = new Model();
  const spins = range(length).map((i) => model.spin(`s${i}`));
  const squares = range(length)
    .slice(1)
    .map((lag) => {
      const correlation = model.integer(`c${lag}`, lag - length, length - lag);
      const products = spins.slice(lag).map((spin, i) => spin.times(spins[i]));
      model.constrain(`lag${lag}`, sum(products).minus(correlation), { equals: 0 });
      return correlation.squared();
    });
  return model.minimize(sum(squares));
}

/** Every point of a model of integers, evaluated. */
export function allEvaluations(model) {
  let points = [{}];
  for (const variable of model.variables.values()) {
    const { name, kind, min, max } = variable;
    const values =
      variable.options ?? (kind === "spin" ? [-1, 1] : range(max - min + 1).map((k) => min + k));
    points = points.flatMap((point) => values.map((value) => ({ ...point, [name]: value })));
  }
  return points.map((point) => model.evaluate(point));
}
