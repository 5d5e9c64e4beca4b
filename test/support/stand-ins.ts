/** A machine that keeps its calls. By default it hands back the spins that it was given. */
export function recordingMachine(
  size,
  answer = (_problem, { initial }, _call) => ({ samples: [initial] }),
) {
  const calls = [];
  return {
    size,
    calls,
    solve(problem, context) {
      calls.push({ problem, ...context });
      return answer(problem, context, calls.length);
    },
  };
}

export const hang = () => new Promise(() => {});
