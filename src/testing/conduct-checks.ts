import { pause } from "../machine/waiting";
import type { Entry } from "../problem/entries";
import { IsingModel } from "../problem/ising-model";
import type { MachineTester } from "./machine-tester";

/** Lets a call get under way before it is aborted. */
const HEAD_START_MS = 5;

/** Checks that the smallest and the emptiest problems get an answer, and so does a typical one. */
export async function checkShapes(tester: MachineTester, size: number): Promise<void> {
  await tester.ask(IsingModel.from({ h: [4] }));
  await tester.ask(IsingModel.from({ h: new Float64Array(Math.min(size, 3)) }));
  await tester.ask(typicalProblem(tester, size));
}

/** Checks that a call ends, in any way, soon after its signal fires. */
export async function checkAbort(
  tester: MachineTester,
  size: number,
  graceMs: number,
): Promise<void> {
  const problem = typicalProblem(tester, size);
  const call = new AbortController();
  const settled = new AbortController();
  const context = tester.contextFor(problem, call.signal);
  const solve = async (): Promise<unknown> => tester.machine.solve(problem, context);
  void Promise.allSettled([solve()]).then(() => settled.abort());
  try {
    await pause(HEAD_START_MS, settled.signal);
    call.abort();
    await pause(graceMs, settled.signal);
  } catch {
    return;
  }
  tester.fail(
    "ignored-abort",
    `A call was still open ${graceMs} ms after its signal was aborted; expected it to end. ` +
      "Hand context.signal to whatever the adapter waits for.",
  );
}

/** Dense, with the fractions, the range and the offset that the solver's sub-problems have. */
function typicalProblem({ random }: MachineTester, size: number): IsingModel {
  const draw = (): number => (random.below(2001) - 1000) / 4;
  const couplings: Entry[] = [];
  for (let i = 0; i < size; i++) for (let j = 0; j < i; j++) couplings.push([j, i, draw()]);
  return IsingModel.from({ h: Array.from({ length: size }, draw), couplings, offset: draw() });
}
