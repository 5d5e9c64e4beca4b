// Which depots to open, and how many tonnes each sends to each town.
import { Model, not, sum } from "icd2s";

const DEMANDS = [3.5, 2.2, 4];
const DEPOTS = [
  { name: "north", rent: 10, capacity: 6, costs: [1, 2, 5] },
  { name: "centre", rent: 30, capacity: 10, costs: [2, 1, 2] },
  { name: "south", rent: 8, capacity: 5, costs: [6, 3, 1] },
];

const model = new Model();
const plans = DEPOTS.map(({ name, rent, capacity, costs }) => {
  const open = model.binary(name);
  const sent = DEMANDS.map((demand, town) => model.real(`${name} to town ${town + 1}`, 0, demand));
  model.constrain(`${name}'s capacity`, sum(sent), { atMost: capacity });
  model.constrain(`${name} is closed`, sum(sent), { equals: 0, when: not(open) });
  return {
    sent,
    cost: sum([open.times(rent), ...sent.map((tonnes, town) => tonnes.times(costs[town]))]),
  };
});
DEMANDS.forEach((demand, town) => {
  model.constrain(`town ${town + 1}`, sum(plans.map(({ sent }) => sent[town])), { equals: demand });
});
model.minimize(sum(plans.map(({ cost }) => cost)));

// North and south: 18 in rent, and 3.5 + 4.4 + 4 for the loads.
const { values, objective } = await model.solve({ seed: 1 });
console.log(Object.fromEntries(Object.entries(values).filter(([, value]) => value !== 0)));
console.log(`Cost: ${objective.toFixed(2)}`);
