// The shortest round trip through twelve stops on a grid of streets, 10 m apart:
//   A B C D
//   E F G H
//   I J K L
// No leg is shorter than 10 m, so a tour of 120 m cannot be beaten.
import { Model, sum } from "icd2s";

const stops = [..."ABCDEFGHIJKL"];

function distance(from: string, to: string): number {
  const [a, b] = [stops.indexOf(from), stops.indexOf(to)];
  return 10 * (Math.abs((a % 4) - (b % 4)) + Math.abs(Math.floor(a / 4) - Math.floor(b / 4)));
}

const model = new Model();
// Any tour can be made to start at A.
const visits = stops.map((_, k) => model.oneOf(`visit ${k + 1}`, k === 0 ? ["A"] : stops.slice(1)));
for (const stop of stops.slice(1)) {
  const times = sum(visits.slice(1).map((visit) => visit.is(stop)));
  model.constrain(`${stop} is visited once`, times, { equals: 1 });
}
const legs = visits.flatMap((visit, k) => {
  const next = visits[(k + 1) % visits.length];
  return visit.options.flatMap((from) =>
    next.options.map((to) => visit.is(from).times(next.is(to)).times(distance(from, to))),
  );
});
model.minimize(sum(legs));

const result = await model.solve({ timeLimitMs: 1000, seed: 1 });

console.log([...visits, visits[0]].map((visit) => result.get(visit)).join(" → "));
console.log(`Length: ${result.objective} m, feasible: ${result.feasible}`);
