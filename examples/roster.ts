// A week of nights, with rules that must hold and wishes that may be broken at a price.
import { Model, sum } from "icd2s";

const DAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];
const NURSES = ["A", "B", "C"];

const model = new Model();
const onDuty = DAYS.map((day) => model.oneOf(day, NURSES));
for (const nurse of NURSES) {
  const nights = onDuty.map((night) => night.is(nurse));
  for (let day = 1; day < DAYS.length; day++) {
    model.constrain(`${nurse} rests on ${DAYS[day]}`, nights[day], {
      equals: 0,
      when: nights[day - 1],
    });
  }
  model.constrain(`${nurse} has two nights`, sum(nights), {
    atMost: 2,
    weight: nurse === "C" ? 1 : 5,
  });
}
model.constrain("A has the weekend off", sum(onDuty.slice(5).map((night) => night.is("A"))), {
  equals: 0,
  weight: 3,
});

// Seven nights for three nurses: one has a third, and that costs least for C.
const { values, objective, softViolations } = await model.solve({ seed: 1 });
console.log(values);
console.log(`Cost ${objective}, for:`, softViolations);
