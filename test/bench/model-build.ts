// How the time to build a model and its QUBO grows with its terms:
//   npm run bench -- model-build
import { Model, sum } from "../../src";

for (const terms of [125_000, 250_000, 500_000, 1_000_000, 2_000_000]) {
  const start = process.cpuUsage();
  const model = new Model();
  const x = Array.from({ length: terms / 10 }, (_, i) => model.binary(`x${i}`));
  let objective = sum([]);
  for (let k = 0; k < terms; k++) {
    const [a, b] = [x[k % x.length], x[(k + 1 + 7 * Math.floor(k / x.length)) % x.length]];
    objective = objective.plus(a.times(b).times((k % 19) - 9.5));
  }
  model.minimize(objective);
  for (let i = 0; i < x.length; i += 5)
    model.constrain(`c${i}`, sum(x.slice(i, i + 5)), { equals: 2 });
  const { matrix } = model.toQubo();
  console.log(
    `${terms} terms, ${matrix.size} bits: ${(process.cpuUsage(start).user / 1e6).toFixed(2)} s of CPU`,
  );
}
