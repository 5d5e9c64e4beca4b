import { QuboMatrix } from "../../problem/qubo-matrix";
import { TermsBuilder } from "../../problem/terms-builder";
import { badValue, QuboError } from "../../support/errors";
import { type Allowance, READING_STEPS } from "../text/allowance";
import { type ByteStream, tooLong } from "../text/byte-stream";
import { decode } from "../text/encoding";
import { checkDenseSize } from "../text/read-context";

export const NPY_MAGIC = "\x93NUMPY";
const LONGEST_HEADER = 1 << 16;

type Getter = (view: DataView, place: number, littleEndian: boolean) => number;

const GETTERS: ReadonlyMap<string, Getter> = new Map<string, Getter>([
  ["f8", (view, place, little) => view.getFloat64(place, little)],
  ["f4", (view, place, little) => view.getFloat32(place, little)],
  ["f2", (view, place, little) => halfFloat(view.getUint16(place, little))],
  ["i8", (view, place, little) => exactly(view.getBigInt64(place, little))],
  ["i4", (view, place, little) => view.getInt32(place, little)],
  ["i2", (view, place, little) => view.getInt16(place, little)],
  ["i1", (view, place) => view.getInt8(place)],
  ["u8", (view, place, little) => exactly(view.getBigUint64(place, little))],
  ["u4", (view, place, little) => view.getUint32(place, little)],
  ["u2", (view, place, little) => view.getUint16(place, little)],
  ["u1", (view, place) => view.getUint8(place)],
  ["b1", (view, place) => view.getUint8(place)],
]);

/** Fortran order is not looked at: it transposes the matrix, which leaves xᵀQx as it is. */
export async function readNpy(bytes: ByteStream, allowance: Allowance): Promise<QuboMatrix> {
  const header = await readHeader(bytes);
  const descr = /'descr'\s*:\s*'([^']*)'/.exec(header)?.[1];
  const get = GETTERS.get(descr?.replace(/^[<>|=]/, "") ?? "");
  if (!descr || !get) {
    const lack = /f1[26]$/.test(descr ?? "") ? ", as longdouble is not supported" : "";
    throw badValue("PARSE_ERROR", "The array's type", descr, `floats, integers or booleans${lack}`);
  }
  const width = Number(descr.at(-1));
  const size = sizeOf(header);
  const builder = new TermsBuilder(size);
  for (let i = 0; i < size; i++) {
    const row = await takeView(bytes, size * width, `row ${i + 1} of ${size}`);
    let entries = 0;
    for (let j = 0; j < size; j++) {
      const value = get(row, j * width, descr[0] !== ">");
      if (!Number.isFinite(value)) {
        const expected = "a finite number that a double holds exactly";
        throw badValue("PARSE_ERROR", `Value ${j + 1} of stored row ${i + 1}`, value, expected);
      }
      builder.add(i, j, value);
      entries += Number(value !== 0);
    }
    allowance.spendOnReading(size * READING_STEPS.cell + entries * READING_STEPS.entry);
  }
  if ((await bytes.peek(1)).length > 0) {
    throw new QuboError("PARSE_ERROR", "The file goes on after the array; expected one array.");
  }
  return QuboMatrix.fromTerms(builder.build());
}

async function readHeader(bytes: ByteStream): Promise<string> {
  if (!(await bytes.startsWith(NPY_MAGIC))) {
    throw new QuboError("PARSE_ERROR", 'The file is not .npy; expected "\\x93NUMPY" at its start.');
  }
  const version = (await takeView(bytes, 8, "the header")).getUint8(6);
  if (version < 1 || version > 3)
    throw badValue("PARSE_ERROR", "The version", version, "1, 2 or 3");
  const field = await takeView(bytes, version === 1 ? 2 : 4, "the header");
  const length = version === 1 ? field.getUint16(0, true) : field.getUint32(0, true);
  if (length > LONGEST_HEADER) throw tooLong("The .npy header", LONGEST_HEADER);
  const { buffer, byteOffset } = await takeView(bytes, length, "the header");
  return decode(new Uint8Array(buffer, byteOffset, length)).replaceAll('"', "'");
}

function sizeOf(header: string): number {
  const shape = /'shape'\s*:\s*(\([^)]*\))/.exec(header)?.[1];
  const sides = shape?.match(/-?\d+/g)?.map(Number) ?? [];
  if (sides.length !== 2 || sides[0] !== sides[1] || sides[0] < 0) {
    throw badValue("PARSE_ERROR", "The array's shape", shape, "a square matrix, (n, n)");
  }
  checkDenseSize("The .npy header", sides[0]);
  return sides[0];
}

async function takeView(bytes: ByteStream, count: number, what: string): Promise<DataView> {
  const { buffer, byteOffset, length } = await bytes.take(count);
  if (length === count) return new DataView(buffer, byteOffset, length);
  throw new QuboError("PARSE_ERROR", `The file ends in ${what}; expected the whole array.`);
}

function exactly(integer: bigint): number {
  const value = Number(integer);
  return Number.isSafeInteger(value) || BigInt(value) === integer ? value : Number.NaN;
}

function halfFloat(bits: number): number {
  const exponent = (bits >> 10) & 31;
  const fraction = bits & 1023;
  if (exponent === 31) return Number.NaN;
  const magnitude = exponent === 0 ? fraction * 2 ** -24 : (1024 + fraction) * 2 ** (exponent - 25);
  return bits >> 15 ? -magnitude : magnitude;
}
