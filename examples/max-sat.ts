// Weighted MaxSAT: meet the hard clauses, and break soft ones of the least weight.
// Give it a WCNF file to solve that instead.
import { readFileSync } from "node:fs";
import { readProblem } from "icd2s/formats";

// x1 or x2 must hold, and so must x3 if x1 does. Setting x2 alone breaks one clause, of weight 4.
const SMALL = `h 1 2 0
h -1 3 0
3 -1 0
4 -2 0
2 -3 0
`;

const [file] = process.argv.slice(2);
const { model } = await readProblem(file ? readFileSync(file) : SMALL, { format: "wcnf" });
const { values, objective, feasible, softViolations } = await model.solve({
  timeLimitMs: 5000,
  seed: 1,
});

console.log(
  "True:",
  Object.keys(values)
    .filter((name) => values[name] === 1)
    .join(" "),
);
console.log(
  `Cost: ${objective}, from ${softViolations.length} soft clauses; feasible: ${feasible}`,
);
