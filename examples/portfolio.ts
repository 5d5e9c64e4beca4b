// Spread 20 lots over five made-up assets, for the least risk at a return of at least 6%.
import { Model, sum } from "icd2s";

const LOTS = 20;
const assets = [
  { name: "bonds", percentReturn: 3, volatility: 4 },
  { name: "property", percentReturn: 5, volatility: 10 },
  { name: "gold", percentReturn: 4, volatility: 14 },
  { name: "shares", percentReturn: 8, volatility: 16 },
  { name: "start-ups", percentReturn: 12, volatility: 30 },
];
const correlations = [
  [1, 0.2, 0.1, 0, -0.1],
  [0.2, 1, 0, 0.5, 0.3],
  [0.1, 0, 1, -0.2, -0.1],
  [0, 0.5, -0.2, 1, 0.7],
  [-0.1, 0.3, -0.1, 0.7, 1],
];

const model = new Model();
const lots = assets.map(({ name }) => model.integer(name, 0, LOTS / 2));
const swings = assets.map(({ volatility }, i) => lots[i].times(volatility / LOTS));
const variance = sum(
  correlations.flatMap((row, i) => row.map((value, j) => swings[i].times(swings[j]).times(value))),
);
const gain = sum(assets.map(({ percentReturn }, i) => lots[i].times(percentReturn / LOTS)));
model.minimize(variance);
model.constrain("fully invested", sum(lots), { equals: LOTS });
model.constrain("return", gain, { atLeast: 6 });

const result = await model.solve({ timeLimitMs: 1000, seed: 1 });

let percentReturn = 0;
for (const [i, asset] of assets.entries()) {
  const share = result.get(lots[i]) / LOTS;
  percentReturn += share * asset.percentReturn;
  console.log(`${asset.name.padEnd(10)}${(100 * share).toFixed(0).padStart(3)}%`);
}
console.log(`Return: ${percentReturn.toFixed(2)}%`);
console.log(`Volatility: ${Math.sqrt(result.objective).toFixed(2)}%, feasible: ${result.feasible}`);
