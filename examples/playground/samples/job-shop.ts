import { type Interval, Model, max } from "icd2s";
import { jobs, machines } from "./data/workshop";

export const model = new Model();
const queues = machines.map((): Interval[] => []);

for (const { name, steps } of jobs) {
  let before: Interval | undefined;
  for (const { machine, duration } of steps) {
    const task = model.interval(`${name} ${machines[machine]}`, { duration });
    if (before) model.require(before.end.atMost(task.start));
    queues[machine].push(task);
    before = task;
  }
}
for (const [k, name] of machines.entries()) model.noOverlap(name, queues[k]);
model.minimize(max(queues.flat().map((task) => task.end)));
