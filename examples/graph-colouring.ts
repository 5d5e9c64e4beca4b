// Colour a map so that neighbours differ. Luxembourg and its three neighbours all touch each
// other, so four colours are needed; the fourth is used as little as possible, which is once.
import { Model, sum } from "icd2s";

const colours = ["red", "green", "blue", "yellow"] as const;
const borders: Record<string, string[]> = {
  Portugal: ["Spain"],
  Spain: ["France"],
  France: ["Belgium", "Luxembourg", "Germany", "Switzerland", "Italy"],
  Belgium: ["Netherlands", "Luxembourg", "Germany"],
  Netherlands: ["Germany"],
  Luxembourg: ["Germany"],
  Germany: ["Switzerland", "Austria"],
  Switzerland: ["Italy", "Austria"],
  Italy: ["Austria"],
  Austria: [],
};

const model = new Model();
const countries = Object.keys(borders);
const colourOf = Object.fromEntries(countries.map((name) => [name, model.oneOf(name, colours)]));
for (const [country, neighbours] of Object.entries(borders)) {
  for (const neighbour of neighbours) {
    for (const colour of colours) {
      const both = colourOf[country].is(colour).plus(colourOf[neighbour].is(colour));
      model.constrain(`${country} and ${neighbour} are not both ${colour}`, both, { atMost: 1 });
    }
  }
}
model.minimize(sum(countries.map((country) => colourOf[country].is("yellow"))));

const result = await model.solve({ timeLimitMs: 1000, seed: 1 });

for (const colour of colours) {
  const painted = countries.filter((country) => result.get(colourOf[country]) === colour);
  console.log(`${colour}:`.padEnd(8) + painted.join(", "));
}
console.log(`Yellow countries: ${result.objective}, feasible: ${result.feasible}`);
