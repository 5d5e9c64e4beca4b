import { expect, it } from "vitest";
import { Columns } from "../../../src/modeling/columns";
import { toProgram } from "../../../src/modeling/to-program";
import { costAt } from "../../../src/problem/program";
import { evaluate } from "../../../src/problem/terms";
import { exactStepProblem } from "../../../src/search/constrained/exact-step-problem";
import { afterSteps } from "../../../src/search/constrained/step-problem";
import { complete } from "../../../src/support/steps";
import { quarticLabs } from "../../support/formulas";
import { range } from "../../support/models";
import { allStates } from "../../support/problems";

it.each([1, 2, 5, 6])(
  "gives each choice of %i steps its true cost, at the best helper bits",
  (count) => {
    const { definition } = quarticLabs(9);
    const program = complete(toProgram(definition, new Columns(definition)));
    const values = program.pointAt(
      new Columns(definition).atomsAt(Float64Array.of(1, 0, 0, 1, 1, 1, 0, 1, 0)),
    );
    const steps = range(count).map((variable) => ({ variable, change: 1 - 2 * values[variable] }));
    const terms = exactStepProblem(program, values, steps);
    const least = new Map();
    for (const bits of allStates(terms.size)) {
      const choice = bits.slice(0, count).join("");
      least.set(choice, Math.min(least.get(choice) ?? Infinity, evaluate(terms, bits)));
    }
    for (const [choice, energy] of least) {
      const moved = afterSteps(
        program,
        values,
        steps.filter((_, k) => choice[k] === "1"),
      );
      expect(energy).toBe(costAt(program, moved) - costAt(program, values));
    }
  },
);
