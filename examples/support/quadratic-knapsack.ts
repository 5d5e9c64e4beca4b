/** Items with a weight, a profit alone (`profits[i][i]`) and a profit in pairs (i < j). */
export interface Knapsack {
  readonly profits: readonly (readonly number[])[];
  readonly weights: readonly number[];
  readonly capacity: number;
}

/** Reads a `jeu_*` file of Billionnet and Soutif. */
export function parseKnapsack(text: string): Knapsack {
  const words = text.trim().replace(/^.*/, "").trim().split(/\s+/);
  let place = 0;
  const next = (): number => {
    const word = words[place++];
    if (Number.isFinite(Number(word))) return Number(word);
    throw new Error(`Word ${place} after the name is ${word ?? "missing"}; expected a number.`);
  };
  const size = next();
  const alone = Array.from({ length: size }, next);
  const profits = alone.map((own, i) => alone.map((_, j) => (j > i ? next() : j === i ? own : 0)));
  if (next() !== 0) throw new Error("The kind of constraint is not 0; expected 0, which is ≤.");
  const capacity = next();
  return { profits, capacity, weights: Array.from({ length: size }, next) };
}
