import { Model, not, or, sum } from "icd2s";
import { days, needed, nurses, wishes } from "./data/ward";

export const model = new Model();
const kinds = ["early", "late", "night", "off"];
const plan = model.oneOfs("shift", [nurses.length, days.length], kinds);

for (const day of days)
  for (const [kind, count] of needed)
    model.require(sum(plan.map((own) => own[day].is(kind))).equals(count));

plan.forEach((own, nurse) => {
  const off = own.map((shift) => shift.is("off"));
  model.require(sum(off).atLeast(9));
  for (const day of days.slice(1)) {
    const when = own[day - 1].is("night");
    model.require(not(own[day].isAnyOf(["early", "late"])), { when });
    if (day >= 4) model.require(or(off.slice(day - 4, day + 1)));
  }
  for (const day of wishes[nurse]) {
    const name = `${nurses[nurse]} off on day ${day + 1}`;
    model.require(off[day], { name, weight: 1 });
  }
});
