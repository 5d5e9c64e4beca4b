import { badValue, QuboError } from "../../support/errors";
import { FILE_LIMITS } from "../limits";
import { type Allowance, READING_STEPS } from "./allowance";
import { joinBytes, tooLong } from "./byte-stream";
import { decode } from "./encoding";

const LINE_FEED = 10;
const CARRIAGE_RETURN = 13;
const END_OF_FILE_MARK = 26;

export function isSpace(byte: number): boolean {
  return byte === 32 || byte === 9 || byte === END_OF_FILE_MARK;
}

/** A window on the current line. It is reused, so that millions of lines make no garbage. */
export class Line {
  number: number = 0;
  bytes: Uint8Array = new Uint8Array(0);
  start: number = 0;
  end: number = 0;
  /** The first byte that is not a space. */
  lead: number = 0;
  readonly #allowance: Allowance;

  constructor(allowance: Allowance) {
    this.#allowance = allowance;
  }

  text(onLegacyEncoding?: () => void): string {
    const { decodedLine, byte } = READING_STEPS;
    this.#allowance.spendOnReading(decodedLine + (this.end - this.start) * byte);
    return decode(this.bytes.subarray(this.start, this.end), onLegacyEncoding);
  }

  /** The error for a line that is not what the format calls for. */
  unexpected(expected: string): QuboError {
    return badValue("PARSE_ERROR", `Line ${this.number}`, this.text().trim(), expected);
  }
}

/** A format's parser, which is fed the lines that are not empty. */
export interface LineReader<Content> {
  read(line: Line): void;
  finish(lastLine: number): Content;
}

export function endsEarly(lastLine: number, expected: string): QuboError {
  const finding = lastLine === 0 ? "is empty" : `ends at line ${lastLine}`;
  return new QuboError("PARSE_ERROR", `The file ${finding}; expected ${expected}.`);
}

export async function readLines<Content>(
  chunks: AsyncIterable<Uint8Array>,
  allowance: Allowance,
  reader: LineReader<Content>,
): Promise<Content> {
  const splitter = new LineSplitter(reader, allowance);
  for await (const chunk of chunks) splitter.push(chunk);
  splitter.push(Uint8Array.of(LINE_FEED));
  return reader.finish(splitter.lastLine);
}

/** Cuts chunks at LF, CRLF and CR, wherever the chunks themselves end. */
class LineSplitter {
  /** The number of the last line that was not empty. */
  lastLine: number = 0;
  readonly #reader: LineReader<unknown>;
  readonly #allowance: Allowance;
  readonly #line: Line;
  #unfinished: Uint8Array[] = [];
  #unfinishedBytes: number = 0;
  #lastByte: number = 0;

  constructor(reader: LineReader<unknown>, allowance: Allowance) {
    this.#reader = reader;
    this.#allowance = allowance;
    this.#line = new Line(allowance);
  }

  push(chunk: Uint8Array): void {
    this.#allowance.spendOnReading(chunk.length * READING_STEPS.byte);
    let start = 0;
    for (let end = 0; end < chunk.length; end++) {
      const byte = chunk[end];
      if (byte > CARRIAGE_RETURN || (byte !== LINE_FEED && byte !== CARRIAGE_RETURN)) continue;
      const before = end > 0 ? chunk[end - 1] : this.#lastByte;
      if (byte === CARRIAGE_RETURN || before !== CARRIAGE_RETURN) this.#endLine(chunk, start, end);
      start = end + 1;
    }
    this.#lastByte = chunk.at(-1) ?? this.#lastByte;
    if (start === chunk.length) return;
    this.#checkLength(chunk.length - start);
    this.#unfinished.push(chunk.slice(start));
    this.#unfinishedBytes += chunk.length - start;
  }

  #checkLength(more: number): void {
    if (this.#unfinishedBytes + more <= FILE_LIMITS.lineBytes) return;
    throw tooLong(`Line ${this.#line.number + 1}`, FILE_LIMITS.lineBytes);
  }

  #endLine(chunk: Uint8Array, start: number, end: number): void {
    this.#checkLength(end - start);
    if (this.#unfinishedBytes === 0) {
      this.#emit(chunk, start, end);
      return;
    }
    const whole = joinBytes([...this.#unfinished, chunk.subarray(start, end)]);
    this.#unfinished = [];
    this.#unfinishedBytes = 0;
    this.#emit(whole, 0, whole.length);
  }

  #emit(bytes: Uint8Array, start: number, end: number): void {
    const line = this.#line;
    line.number++;
    this.#allowance.spendOnReading(READING_STEPS.line);
    let lead = start;
    while (lead < end && isSpace(bytes[lead])) lead++;
    if (lead < end) {
      line.bytes = bytes;
      line.start = start;
      line.end = end;
      line.lead = bytes[lead];
      this.lastLine = line.number;
      this.#reader.read(line);
    } else if (line.number - this.lastLine > FILE_LIMITS.emptyLines) {
      throw new QuboError(
        "LIMIT_EXCEEDED",
        `Lines ${this.lastLine + 1} to ${line.number} are empty; ` +
          `expected at most ${FILE_LIMITS.emptyLines} empty lines in a row.`,
      );
    }
  }
}
