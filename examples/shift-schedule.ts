// A week's rota: two people by day and one by night, four or five shifts each, and no day shift
// straight after a night. Three people wish for Sunday off and only two can have it, so at
// least one wish must be refused.
import { type Expression, Model, sum } from "icd2s";

const days = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];
const wishesOff: Record<string, string[]> = {
  Ada: ["Sat", "Sun"],
  Ben: ["Mon", "Sun"],
  Cleo: ["Wed", "Sun"],
  Dev: ["Mon", "Tue"],
  Eve: ["Fri"],
};

const model = new Model();
const staff = Object.keys(wishesOff).map((name) => ({
  name,
  week: days.map((day) => model.oneOf(`${name} on ${day}`, ["day", "night", "off"])),
}));

for (const [d, day] of days.entries()) {
  model.constrain(`${day} day`, sum(staff.map(({ week }) => week[d].is("day"))), { equals: 2 });
  model.constrain(`${day} night`, sum(staff.map(({ week }) => week[d].is("night"))), { equals: 1 });
}
const refusals: Expression[] = [];
for (const { name, week } of staff) {
  const shifts = week.map((duty) => duty.is("day").plus(duty.is("night")));
  model.constrain(`${name}'s workload`, sum(shifts), { atLeast: 4, atMost: 5 });
  for (let d = 1; d < days.length; d++) {
    const noRest = week[d - 1].is("night").plus(week[d].is("day"));
    model.constrain(`${name} rests on ${days[d]}`, noRest, { atMost: 1 });
  }
  refusals.push(...wishesOff[name].map((day) => shifts[days.indexOf(day)]));
}
model.minimize(sum(refusals));

const result = await model.solve({ timeLimitMs: 1000, seed: 1 });

const line = (cells: string[]): string =>
  cells
    .map((cell) => cell.padEnd(6))
    .join("")
    .trimEnd();
console.log(line(["", ...days]));
for (const { name, week } of staff)
  console.log(line([name, ...week.map((duty) => result.get(duty))]));
console.log(`Wishes refused: ${result.objective}, feasible: ${result.feasible}`);
