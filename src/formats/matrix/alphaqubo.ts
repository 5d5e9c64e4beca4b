import type { QuboMatrix } from "../../problem/qubo-matrix";
import type { LineReader } from "../text/lines";
import type { ReadContext } from "../text/read-context";
import { afterHeader, type Dialect, isSizeLine, TripleList } from "./triple-list";

const ALPHAQUBO: Dialect = {
  firstIndex: 1,
  pair: "twice",
  repeatedPair: "replace",
  repeatedDiagonal: "replace",
};

export function alphaquboReader(context: ReadContext): LineReader<QuboMatrix> {
  return afterHeader(context, '"p VARIABLES ENTRIES"', ([p, ...counts], line) =>
    p === "p" && isSizeLine(counts)
      ? new TripleList(context, ALPHAQUBO, line, Number(counts[0]), Number(counts[1]))
      : undefined,
  );
}
