import { Model, sum } from "icd2s";
import { range } from "./models";
import { uniformStream } from "./problems";

/** Low-autocorrelation sequences, as their quartic formula. */
export function quarticLabs(length) {
  const model = new Model();
  const spins = range(length).map((i) => model.spin(`s${i}`));
  const correlation = (lag) => sum(spins.slice(lag).map((spin, i) => spin.times(spins[i])));
  return model.minimize(sum(range(length - 1).map((k) => correlation(k + 1).squared())));
}

/** Clauses of distinct variables, as DIMACS numbers. If `isPlanted`, one hidden point meets them all. */
export function randomClauses({ variables, count, width, isPlanted, seed }) {
  const next = uniformStream(seed);
  const sign = () => (next() < 0.5 ? -1 : 1);
  const hidden = range(variables + 1).map(sign);
  const clauses = [];
  while (clauses.length < count) {
    const chosen = new Set(range(width).map(() => 1 + Math.floor(variables * next())));
    const clause = [...chosen].map((index) => sign() * index);
    const holds = clause.some((literal) => Math.sign(literal) === hidden[Math.abs(literal)]);
    if (chosen.size === width && (holds || !isPlanted)) clauses.push(clause);
  }
  return clauses;
}

export function cnfText(variables, clauses) {
  return `p cnf ${variables} ${clauses.length}\n${clauses.map((clause) => `${clause.join(" ")} 0\n`).join("")}`;
}
