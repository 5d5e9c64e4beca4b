import type { QuboMatrix } from "../../problem/qubo-matrix";
import { QuboError } from "../../support/errors";
import type { Line, LineReader } from "../text/lines";
import { noteLines } from "../text/notes";
import { isCount } from "../text/numbers";
import type { ReadContext } from "../text/read-context";
import { afterHeader, type Dialect, TripleList } from "./triple-list";

const NINE = "9".charCodeAt(0);
const HEADER = '"p qubo 0 VARIABLES NODES COUPLERS"';

export function qbsolvReader(context: ReadContext): LineReader<QuboMatrix> {
  return afterHeader(context, HEADER, ([p, qubo, topology, ...counts], line) => {
    if (p !== "p" || qubo !== "qubo") return undefined;
    if (topology !== "0" && topology !== "unconstrained") {
      throw line.unexpected(`${HEADER}, with the topology 0 or unconstrained`);
    }
    if (![0, 1, 2].every((k) => isCount(counts[k]))) throw line.unexpected(HEADER);
    return entriesReader(context, line, counts.map(Number));
  });
}

function entriesReader(
  context: ReadContext,
  header: Line,
  [size, nodes, couplers]: number[],
): LineReader<QuboMatrix> {
  const headerLine = header.number;
  let nodesFound = 0;
  let firstSkipped: QuboError | undefined;
  const dialect: Dialect = {
    firstIndex: 0,
    pair: "once",
    repeatedPair: "replace",
    repeatedDiagonal: "replace",
    check(line: Line, i: number, j: number): void {
      if (i > j) throw line.unexpected("the smaller index first");
      if (i === j) nodesFound++;
    },
  };
  const list = new TripleList(context, dialect, header, size, nodes + couplers);
  return {
    read(line: Line): void {
      // qbsolv passes over stray text, so files in use have it. The counts show a lost entry.
      if (line.lead <= NINE || !isText(line)) list.read(line);
      else {
        firstSkipped ??= line.unexpected("two indices and a finite number");
        context.warnings.add("A line of text was skipped.", line.number);
      }
    },
    finish(lastLine: number): QuboMatrix {
      if (firstSkipped && !list.isComplete) throw firstSkipped;
      const matrix = list.finish(lastLine);
      if (nodesFound === nodes) return matrix;
      throw new QuboError(
        "PARSE_ERROR",
        `Line ${headerLine} declares ${nodes} nodes and ${couplers} couplers; ` +
          `expected the ${nodesFound} and ${nodes + couplers - nodesFound} that the file holds.`,
      );
    },
  };
}

function isText(line: Line): boolean {
  return !/^\s*(?:p\s+qubo\s|\P{L}*$)/iu.test(line.text());
}

export function* writeQbsolv(matrix: QuboMatrix, sense: "min" | "max"): Generator<string> {
  const { size, offset, linear, couplings } = matrix.terms;
  yield noteLines("c", { offset, sense });
  yield `p qubo 0 ${size} ${size} ${couplings.pairs}\n`;
  for (let i = 0; i < size; i++) yield `${i} ${i} ${linear[i]}\n`;
  for (const [i, j, weight] of matrix.entries()) if (i !== j) yield `${i} ${j} ${weight}\n`;
}
