import { changeWatch, page, textElement } from "../page";
import type { Puzzle } from "../puzzle";

/** A comment, a string, a keyword, a number, or the name of a call. */
const TOKEN =
  /(\/\/.*|"[^"]*"|`[^`]*`|\b(?:import|from|export|const|new|for|of|let|if|return|await|type)\b|\b\d+\b|\b\w+(?=\())/;
const KEYWORD = /^(?:import|from|export|const|new|for|of|let|if|return|await|type)$/;

const hasChanged = changeWatch();

/** Shows the puzzle's own code, and then the call that solves it. */
export function showCode(puzzle: Puzzle | undefined): void {
  if (!hasChanged(puzzle)) return;
  const pieces = (puzzle ? wholeCode(puzzle) : "").split(TOKEN);
  page.code.replaceChildren(
    ...pieces.map((piece, k) => (k % 2 === 0 ? piece : textElement("span", piece, kindOf(piece)))),
  );
}

function wholeCode({ code, problem }: Puzzle): string {
  const limits = "timeLimitMs: 5000, prove: true";
  if ("model" in problem) return `${code}\nawait model.solve({ ${limits} });`;
  const ending = ' } from "icd2s";';
  const withImport = code.includes(ending)
    ? code.replace(ending, `, solveQubo${ending}`)
    : `import { solveQubo${ending}\n${code}`;
  const sense = problem.sense === "max" ? 'sense: "max", ' : "";
  return `${withImport}\nawait solveQubo(matrix, { ${sense}${limits} });`;
}

function kindOf(token: string): string {
  if (token.startsWith("//")) return "comment";
  if (/^["`\d]/.test(token)) return "literal";
  return KEYWORD.test(token) ? "keyword" : "call";
}
