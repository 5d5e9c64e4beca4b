import { describe, QuboError } from "../../support/errors";

const PLAIN = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const GROUPED_BY_COMMAS = /^[+-]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?$/;
const GROUPED_BY_POINTS = /^[+-]?[1-9]\d{0,2}(?:\.\d{3})+(?:,\d+)?$/;
/** 1.234 and 1,234 are each a fraction in one country and a thousand in another. */
const DOUBTFUL = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;

type Mark = "." | ",";

/** Reads a file's numbers, and checks at the end that its decimal mark was never in doubt. */
export class NumberReader {
  /** Semicolons between cells are how spreadsheets make room for decimal commas. */
  usualMark: Mark = ".";
  readonly #certain: Set<Mark> = new Set();
  readonly #doubtful: Map<Mark, { text: string; line: number }> = new Map();

  /** NaN unless `text` is a number. */
  parse(text: string, line: number): number {
    if (PLAIN.test(text)) {
      if (!this.#certain.has(".") || !this.#doubtful.has(".")) this.#note(".", text, line);
      return Number(text);
    }
    const tidy = withoutGrouping(text)
      .replaceAll("−", "-")
      .replace(/(?<=[\d.])d(?=[+-]?\d+$)/i, "e");
    if (tidy !== text) return this.parse(tidy, line);
    if (PLAIN.test(text.replace(",", "."))) {
      this.#note(",", text, line);
      return Number(text.replace(",", "."));
    }
    if (GROUPED_BY_COMMAS.test(text)) {
      this.#certain.add(".");
      return Number(text.replaceAll(",", ""));
    }
    if (!GROUPED_BY_POINTS.test(text)) return Number.NaN;
    this.#certain.add(",");
    return Number(text.replaceAll(".", "").replace(",", "."));
  }

  #note(mark: Mark, text: string, line: number): void {
    if (!text.includes(mark)) return;
    if (!DOUBTFUL.test(text)) this.#certain.add(mark);
    else if (!this.#doubtful.has(mark)) this.#doubtful.set(mark, { text, line });
  }

  checkMarks(): void {
    const marks = this.#certain.size > 0 ? this.#certain : new Set([this.usualMark]);
    for (const [mark, { text, line }] of this.#doubtful) {
      if (marks.size === 1 && marks.has(mark)) continue;
      throw new QuboError(
        "PARSE_ERROR",
        `Line ${line} has ${describe(text)}, where "${mark}" may mark decimals or thousands; ` +
          "expected one decimal mark throughout and no thousands separators. " +
          `If it is a fraction, write ${text}0.`,
      );
    }
  }
}

/** Takes out the no-break and thin spaces by which spreadsheets group thousands. */
export function withoutGrouping(text: string): string {
  return text.replace(/(?<=(?<![\d.,])\d{1,3})[\u00a0\u2009\u202f](?=\d{3}(?!\d))/g, "");
}

export function isNumber(text: string): boolean {
  return !Number.isNaN(new NumberReader().parse(text, 0));
}

export function isCount(text: string | undefined): boolean {
  return /^\d+(?:\.0*)?$/.test(text ?? "");
}

/** Every digit of `value` with no exponent, for readers that know none. */
export function plainDecimal(value: number): string {
  const [mantissa, exponent] = String(Math.abs(value)).split("e");
  if (exponent === undefined) return String(value);
  const digits = mantissa.replace(".", "");
  const power = Number(exponent);
  const magnitude =
    power > 0 ? digits.padEnd(power + 1, "0") : `0.${"0".repeat(-power - 1)}${digits}`;
  return value < 0 ? `-${magnitude}` : magnitude;
}
