// Split the Petersen graph's ten nodes in two, so that as many edges as possible cross.
// At most 12 of its 15 edges can.
import { Model, sum } from "icd2s";

const edges = [0, 1, 2, 3, 4].flatMap((k) => [
  [k, (k + 1) % 5],
  [k, k + 5],
  [k + 5, ((k + 2) % 5) + 5],
]);

const model = new Model();
const sides = Array.from({ length: 10 }, (_, node) => model.spin(`node ${node}`));
// (1 − a·b) / 2 is 1 when the spins a and b differ, and 0 when they agree.
model.maximize(sum(edges.map(([a, b]) => sides[a].times(sides[b]).times(-0.5).plus(0.5))));

const result = await model.solve({ timeLimitMs: 1000, seed: 1 });

const sideOf = (node: number): number => result.get(sides[node]);
const uncut = edges.filter(([a, b]) => sideOf(a) === sideOf(b));
console.log("Left: ", [...sides.keys()].filter((node) => sideOf(node) === -1).join(" "));
console.log("Right:", [...sides.keys()].filter((node) => sideOf(node) === 1).join(" "));
console.log(`Cut: ${result.objective} of ${edges.length} edges`);
console.log("Not cut:", uncut.map((edge) => edge.join("-")).join(" "));
