import { max } from "../../modeling/derived/functions";
import { Model } from "../../modeling/model";
import { badValue } from "../../support/errors";
import { FILE_LIMITS } from "../limits";
import { withObjective } from "../model/objective";
import type { FileModel } from "../problem";
import { MODEL_UNITS } from "../text/allowance";
import { splitFields } from "../text/fields";
import { endsEarly, type Line, type LineReader } from "../text/lines";
import { isCount } from "../text/numbers";
import { checkDeclared, type ReadContext } from "../text/read-context";

export const GRAPH_HEADER: RegExp = /^\s*p\s+(?:edges?|col)\s+\d/i;

const HEADER = '"p edge" and the numbers of vertices and edges';
/** An edge is a comparison and a rule. */
const UNITS_PER_EDGE = MODEL_UNITS.variable + MODEL_UNITS.constraint;

/** A DIMACS graph, whose vertices v1, v2 and so on are to get as few colours as can be. */
export class ColouringReader implements LineReader<FileModel> {
  readonly #context: ReadContext;
  #header: { readonly vertices: number; readonly edges: number } | undefined;
  /** Each vertex that has any, and its neighbours. */
  readonly #neighbours: Map<number, Set<number>> = new Map();
  #edgeLines: number = 0;

  constructor(context: ReadContext) {
    this.#context = context;
  }

  read(line: Line): void {
    if (this.#context.skipsComment(line)) return;
    const text = line.text().replace("\x1a", "");
    const [kind = "", ...fields] = splitFields(text.toLowerCase());
    if (this.#header) this.#readEdge(line, kind, fields, this.#header.vertices);
    else if (kind === "e") throw line.unexpected(HEADER);
    else if (kind !== "p") this.#context.skipTitle(line, HEADER);
    else {
      if (!GRAPH_HEADER.test(text) || fields.length !== 3 || !fields.slice(1).every(isCount))
        throw line.unexpected(HEADER);
      this.#declare(line, Number(fields[1]), Number(fields[2]));
    }
  }

  finish(lastLine: number): FileModel {
    if (!this.#header) throw endsEarly(lastLine, HEADER);
    const [{ vertices, edges }, found] = [this.#header, this.#edgeLines];
    // Some published files count each edge from both its ends.
    if (found < edges && 2 * found !== edges)
      throw endsEarly(lastLine, `the ${edges} edges that it declares, not ${found}`);
    if (found !== edges) {
      const doubt =
        found < edges ? "Either it counts each twice, or it is cut off." : "All were read.";
      this.#context.warnings.add(`The file declares ${edges} edges, and has ${found}. ${doubt}`);
    }
    this.#context.allowance.spendOnModel(vertices * MODEL_UNITS.variable);
    const model = new Model();
    const most = greedyColours(this.#neighbours);
    const colours = Array.from({ length: vertices }, (_, k) => model.integer(`v${k + 1}`, 1, most));
    const pairs: [number, number][] = [];
    for (let a = 1; a <= vertices; a++)
      for (const b of this.#neighbours.get(a) ?? []) if (b > a) pairs.push([a, b]);
    for (const [a, b] of pairs)
      model.require(colours[a - 1].differsFrom(colours[b - 1]), { name: `v${a} ≠ v${b}` });
    return { model: withObjective(model, max(colours), this.#context.options.sense), edges: pairs };
  }

  #declare(line: Line, vertices: number, edges: number): void {
    if (vertices === 0) throw line.unexpected("at least one vertex");
    checkDeclared(`Line ${line.number}`, vertices, 0);
    checkEdgeCount(line, edges);
    this.#header = { vertices, edges };
  }

  #readEdge(line: Line, kind: string, fields: readonly string[], vertices: number): void {
    const ends = fields.map((field) => (isCount(field) ? Number(field) : 0));
    if (kind !== "e" || ends.length !== 2 || ends.some((end) => end < 1 || end > vertices))
      throw line.unexpected(`"e" and two vertices from 1 to ${vertices}, with no weight`);
    checkEdgeCount(line, ++this.#edgeLines);
    const [from, to] = ends;
    if (from === to) {
      this.#context.warnings.add("An edge from a vertex to itself was skipped.", line.number);
      return;
    }
    if (this.#neighbours.get(from)?.has(to)) return;
    this.#context.allowance.spendOnModel(UNITS_PER_EDGE);
    this.#neighbours.set(from, (this.#neighbours.get(from) ?? new Set<number>()).add(to));
    this.#neighbours.set(to, (this.#neighbours.get(to) ?? new Set<number>()).add(from));
  }
}

function checkEdgeCount(line: Line, count: number): void {
  if (count <= FILE_LIMITS.constraints) return;
  const where = `Line ${line.number}: the number of edges`;
  throw badValue("LIMIT_EXCEEDED", where, count, `at most ${FILE_LIMITS.constraints}`);
}

/** How many colours it takes if each vertex, those with the most neighbours first, gets the least that is free. */
function greedyColours(neighbours: ReadonlyMap<number, ReadonlySet<number>>): number {
  const colours = new Map<number, number>();
  let most = 1;
  for (const [vertex, others] of [...neighbours].sort((a, b) => b[1].size - a[1].size)) {
    const taken = new Set(Array.from(others, (other) => colours.get(other)));
    let colour = 1;
    while (taken.has(colour)) colour++;
    colours.set(vertex, colour);
    most = Math.max(most, colour);
  }
  return most;
}
