import { choiceError } from "./choice-error";
import type { Warnings } from "./text/warnings";

const LP_SOLVE_SIGN =
  /^\s*(?:\/[/*]|(?:int|bin|sec|free|sos[12]?)\s|(?!m(?:in|ax)\w*\s*:|soft\s*:)[a-z_][^\s:;]*\s*:)/i;
/** A comment, a negated literal, a product, or a soft constraint. */
const OPB_SIGN = /^ ?\*|[ \d]~x\d|\bx\d+ x\d|\bsoft ?:/im;
/** OPB gives every term a coefficient. */
const BARE_VARIABLE = /(?:^|[:;+-])\s*x\d/i;
/** OPB writes a sign against its number. */
const SPACED_SIGN = /[+-] \d/;

/**
 * Tells OPB from lp_solve's LP, if the file is one of them. Both are statements that end in ";", but
 * the variables are binary in one and real in the other. `extension` is that of the file's name.
 */
export function detectDialect(
  head: readonly string[],
  extension: string,
  hasLpHeading: boolean,
  warnings: Warnings,
): "opb" | "lp-solve" | undefined {
  const mayBeOpb = head
    .filter((line) => !/^\s*\*/.test(line))
    .slice(0, 3)
    .some(isOpb);
  if (!head.some((line) => /;\s*(?:\/[/*].*)?$/.test(line.slice(-200))))
    return mayBeOpb ? "opb" : undefined;
  const hasSign = head.some((line) => LP_SOLVE_SIGN.test(line));
  const hasObjective = head
    .slice(0, 3)
    .some((line) => /^\s*m(?:in|ax)(?:imi[sz]e)?\s*:/i.test(line));
  const hasRow = !hasLpHeading && head.some((line) => /[<>=][^;]*;/.test(line.slice(-200)));
  if (hasSign && (hasObjective || hasRow)) return "lp-solve";
  if (extension === "opb") return "opb";
  if (!mayBeOpb) return hasObjective ? "lp-solve" : undefined;
  const text = head.map((line) => line.replace(/\s+/g, " ")).join("\n");
  if (OPB_SIGN.test(text)) return "opb";
  if (extension === "lp" || BARE_VARIABLE.test(text)) return "lp-solve";
  const isUnlikeCompetitions = /^ ?max|</im.test(text) && !/(?:^|[:;]) ?\+/m.test(text);
  if (SPACED_SIGN.test(text) || isUnlikeCompetitions) {
    throw choiceError(
      "The file reads two ways: as OPB, whose variables are binary, or as lp_solve's LP, whose " +
        "variables are real; expected the option `format` to say which: opb or lp-solve.",
      { formats: ["opb", "lp-solve"] },
    );
  }
  warnings.add("The file was read as OPB, with binary variables. It also reads as lp_solve's LP.");
  return "opb";
}

/** The competitions' variables are x1, x2 and so on. Files with other names need the header. */
function isOpb(line: string): boolean {
  const ends = (line.slice(0, 200) + line.slice(200).slice(-20)).replace(/\s+/g, " ");
  return (
    /^ ?(?:m(?:in|ax) ?:)? ?[+-]? ?\d+ ~?x\d+\b[^:]*; ?$/i.test(ends) ||
    /^ ?min: ?[+-]?\d+ ~?x\d+\b/.test(ends)
  );
}
