import { expect, it } from "vitest";
import { BIT_SPACE } from "../../src/problem/solution-space";
import { ElitePool } from "../../src/search/elite-pool";
import { Portfolio } from "../../src/solve/population/portfolio";
import { Random } from "../../src/support/random";

/** The share of 400 tasks that a planner with a lead gets, if only `winner` finds new bests. */
function shareOfLeader(winner) {
  const planner = (method, lead) => ({ method, weight: 1, lead, needs: 0, plan: () => ({}) });
  const portfolio = new Portfolio([planner("leader", 100), planner("other", 0)]);
  for (let k = 0; k < 400; k++) {
    const { id, task } = portfolio.next(new ElitePool(BIT_SPACE, 1), new Random(1));
    portfolio.settle(id, 1, task.method === winner ? 0 : undefined);
  }
  return portfolio.accounts[0].tasks / 400;
}

it("lets a lead hold until other methods find better solutions", () => {
  expect(shareOfLeader("leader")).toBeGreaterThan(0.98);
  expect(shareOfLeader("nobody")).toBeGreaterThan(0.98);
  expect(shareOfLeader("other")).toBeLessThan(0.5);
});
