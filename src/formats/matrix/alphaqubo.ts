import type { QuboMatrix } from "../../problem/qubo-matrix";
import type { LineReader } from "../text/lines";
import type { Reading } from "../text/read-context";
import { afterHeader, type Dialect, isSizeLine, TripleList } from "./triple-list";

const ALPHAQUBO: Dialect = {
  firstIndex: 1,
  pair: "twice",
  repeatedPair: "replace",
  repeatedDiagonal: "replace",
};

export function alphaquboReader(reading: Reading): LineReader<QuboMatrix> {
  return afterHeader(reading, '"p VARIABLES ENTRIES"', ([p, ...counts], line) =>
    p === "p" && isSizeLine(counts)
      ? new TripleList(reading, ALPHAQUBO, line, Number(counts[0]), Number(counts[1]))
      : undefined,
  );
}
