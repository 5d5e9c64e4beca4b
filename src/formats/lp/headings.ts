import { describe, QuboError } from "../../support/errors";
import type { ModelFile } from "../model/model-file";
import type { Token } from "./tokens";

/** The parts of an LP file, by the keywords that open them. */
const SECTIONS = {
  min: /m(?:inimi[sz]e|inimum|in)/,
  max: /m(?:aximi[sz]e|aximum|ax)/,
  constraints: /subject\s+to|such\s+that|s\.t\.|st\.?|lazy\s+constraints(?:\s+[123](?=\s*$))?/,
  unsupported:
    /user\s+cuts|general\s+constraints?|gencons|g\.c\.|pwlobj|scenario(?=\s+\S+\s*$)|semi[-\s]integers?|partial\s+integers?/,
  bounds: /bounds?/,
  binary: /binary|binaries|bins?/,
  general: /generals?|gens?|integers?|ints?/,
  semi: /semi[-\s]continuous|semis?/,
  sos: /sos/,
  end: /end/,
};

export type Section = keyof typeof SECTIONS;

const KEYWORD = new RegExp(
  `(?:${Object.entries(SECTIONS)
    .map(([section, { source }]) => `(?<${section}>${source})`)
    .join("|")})(?=\\s|$)(?!\\s*[:*^<>=\\]])`,
  "iy",
);
const OPENING_SECTIONS: readonly Section[] = ["min", "max", "constraints"];
const LISTS: readonly (Section | undefined)[] = ["binary", "general", "semi"];

interface Keyword {
  readonly section: Section;
  readonly text: string;
}

interface LineText {
  readonly text: string;
  readonly line: number;
  /** Where its first token starts. */
  readonly indent: number;
}

/** The keyword that starts at `place`. One that is a label or is compared with something is none. */
function keywordAt(text: string, place: number): Keyword | undefined {
  KEYWORD.lastIndex = place;
  const match = KEYWORD.exec(text);
  if (!match) return undefined;
  const section = Object.keys(SECTIONS).find((name) => match.groups?.[name]) as Section;
  return { section, text: match[0] };
}

/** Whether the name is a keyword, or the first word of one. */
export function isKeyword(name: string): boolean {
  return keywordAt(name, 0) !== undefined || /^(?:subject|such|lazy|user)$/i.test(name);
}

/** The section that the line starts with, if a file may start so. */
export function openingSection(text: string): Section | undefined {
  const section = keywordAt(text.trimStart(), 0)?.section;
  return OPENING_SECTIONS.find((opening) => opening === section);
}

/** Tells a heading from a variable that is named like one, by where it stands. */
export class Headings {
  readonly #file: ModelFile;
  /** The headings that stood where a variable could have, each with its line. */
  readonly #doubtful: Map<string, number> = new Map();
  #section: Section | undefined;
  #indent: number = 0;
  /** Whether a variable must or may come after the last token, or must not. */
  #variableNext: "must" | "may" | "no" = "no";
  /** Whether a number here is a bound, an exponent or a divisor, and so no coefficient. */
  #isAfterOperator: boolean = false;

  constructor(file: ModelFile) {
    this.#file = file;
  }

  /** The heading that starts with the name at `place`, unless that is a variable or a label. */
  at(source: LineText, place: number, name: string): Token | undefined {
    const { text, line, indent } = source;
    const keyword = keywordAt(text, place);
    if (!keyword) {
      if (place === indent && text.trim() === `${name}:` && keywordAt(name, 0))
        this.#file.warnings.add("A section's keyword with a colon was taken for a name.", line);
      return undefined;
    }
    if (this.#section && this.#isVariable(source, place, name, keyword)) return undefined;
    const isInDoubt =
      LISTS.includes(this.#section) || (this.#variableNext !== "no" && keyword.text === name);
    // Nothing may follow the end, so a misplaced one is found anyway.
    if (isInDoubt && keyword.section !== "end") this.#doubtful.set(name, line);
    this.check();
    [this.#section, this.#indent] = [keyword.section, indent];
    return { kind: keyword.section, text: keyword.text, line };
  }

  follow({ kind, text }: Token): void {
    const isSign = text === "+" || text === "-";
    if (kind === "number") this.#variableNext = this.#isAfterOperator ? "no" : "may";
    else if (kind === "symbol") this.#variableNext = text === "]" ? "no" : "must";
    else if (kind === "comparison") this.#variableNext = "must";
    else this.#variableNext = kind === "label" || kind === "min" || kind === "max" ? "may" : "no";
    if (!isSign)
      this.#isAfterOperator =
        kind === "comparison" || text === "^" || text === "/" || this.#section === "sos";
  }

  /** Refuses the file if a heading in a doubtful place is a variable's name too. */
  check(): void {
    for (const [name, line] of this.#doubtful) {
      if (!this.#file.variables.has(name)) continue;
      throw new QuboError(
        "PARSE_ERROR",
        `Line ${line} has ${describe(name)}, which may start a section or be the variable of that name; ` +
          "expected another name for the variable.",
      );
    }
  }

  #isVariable({ text, indent }: LineText, place: number, name: string, keyword: Keyword): boolean {
    const isKnown = this.#file.variables.has(name);
    const startsLine = place === indent;
    if (LISTS.includes(this.#section)) return isKnown && (!startsLine || indent > this.#indent);
    if (/\s/.test(keyword.text)) return false;
    const end = place + keyword.text.length;
    const after = text.slice(end, end + 200).trimStart();
    if (/^[+-]/.test(after) && !this.#mayOpenWith(keyword.section, after)) return true;
    if (this.#section === "bounds" && /^free(?:\s|$)/i.test(after)) return true;
    if (startsLine) return isKnown && this.#variableNext === "must";
    // In "x <= 4 gen", the parser then refuses the variable on the right.
    return this.#variableNext !== "no" || (isKnown && this.#section === "constraints");
  }

  /** Whether a section could start here with this text, which starts with a sign. */
  #mayOpenWith(section: Section, text: string): boolean {
    if (section === "bounds") return /^[+-]\s*(?:[\d.]\S*|inf\w*)\s*[<>=]/i.test(text);
    return section === "constraints" && (this.#section === "min" || this.#section === "max");
  }
}
