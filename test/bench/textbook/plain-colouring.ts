import { Random } from "../../../src/support/random";
import { type Graph, range } from "../../support/textbook-models";

/** Tabu search on the clashing vertices (Hertz and de Werra). The time to a colouring, or Infinity. */
export function plainTabuMs(
  { size, edges }: Graph,
  colours: number,
  seed: number,
  limitMs: number,
) {
  const began = performance.now();
  const random = new Random(seed);
  const neighbours = range(size).map((): number[] => []);
  for (const [a, b] of edges) neighbours[a].push(b) && neighbours[b].push(a);
  const colourOf = Int32Array.from(neighbours, () => random.below(colours));
  const [seen, tabuUntil] = [new Int32Array(size * colours), new Int32Array(size * colours)];
  for (const [v, own] of neighbours.entries())
    for (const u of own) seen[v * colours + colourOf[u]]++;
  let clashes = edges.filter(([a, b]) => colourOf[a] === colourOf[b]).length;
  for (let step = 1, fewest = clashes; clashes > 0; step++) {
    if (step % 256 === 0 && performance.now() - began > limitMs) return Infinity;
    let [move, least, ties, clashing] = [-1, Infinity, 0, 0];
    for (let v = 0; v < size; v++) {
      const own = seen[v * colours + colourOf[v]];
      if (own === 0) continue;
      clashing++;
      for (let c = 0; c < colours; c++) {
        const change = seen[v * colours + c] - own;
        if (change > least || c === colourOf[v]) continue;
        if (tabuUntil[v * colours + c] > step && clashes + change >= fewest) continue;
        ties = change < least ? 1 : ties + 1;
        least = change;
        if (ties === 1 || random.below(ties) === 0) move = v * colours + c;
      }
    }
    if (move < 0) continue;
    const [v, colour] = [Math.floor(move / colours), move % colours];
    for (const u of neighbours[v]) {
      seen[u * colours + colourOf[v]]--;
      seen[u * colours + colour]++;
    }
    tabuUntil[v * colours + colourOf[v]] = step + 1 + random.below(10) + 0.6 * clashing;
    colourOf[v] = colour;
    clashes += least;
    fewest = Math.min(fewest, clashes);
  }
  return performance.now() - began;
}
