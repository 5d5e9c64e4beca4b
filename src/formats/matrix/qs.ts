import type { QuboMatrix } from "../../problem/qubo-matrix";
import type { Line, LineReader } from "../text/lines";
import type { ReadContext } from "../text/read-context";
import { BIQMAC } from "./biqmac";
import { sizedListReader } from "./triple-list";

export const QS_OFFSET: RegExp = /^\s*#\s*ObjectiveOffset\b\s*(.*)/i;

/** Zimpl's QUBO: Biq Mac's list, with the offset in a comment. */
export function qsReader(context: ReadContext): LineReader<QuboMatrix> {
  const list = sizedListReader(context, BIQMAC);
  return {
    read(line: Line): void {
      const offset = line.lead === "#".charCodeAt(0) && QS_OFFSET.exec(line.text());
      if (!offset) list.read(line);
      else context.offset = context.numbers.parse(offset[1].trim(), line.number);
      if (!Number.isFinite(context.offset)) throw line.unexpected("a finite number as the offset");
    },
    finish: (lastLine) => list.finish(lastLine),
  };
}
