import { type Column, checkQuadratic, type FlatModel } from "../model/flat-model";
import { portableNames, sidesOf } from "../model/writing";
import type { Warnings } from "../text/warnings";

const ROW_TYPES = { "<=": "L", ">=": "G", "=": "E" };
const OBJECTIVE = "OBJ";

function isPortableName(name: string): boolean {
  return /^(?![*$'"])[!-~]{1,255}$/.test(name) && name !== OBJECTIVE;
}

/** Free MPS, with every bound stated, since readers differ on what an integer has by default. */
export function writeMps(model: FlatModel, warnings: Warnings): () => Iterable<string> {
  checkQuadratic(model, "MPS");
  const { columns, linear } = model;
  const sides = model.rows.flatMap(sidesOf);
  const [names, rowNames] = [columns, sides].map((items) =>
    portableNames(items, "MPS", isPortableName, warnings),
  );
  return function* (): Generator<string> {
    const entries = columns.map((_, j) => [`${OBJECTIVE} ${linear[j]}`]);
    sides.forEach(({ form: { indices, weights } }, row) => {
      for (const [k, j] of indices.entries()) entries[j].push(`${rowNames[row]} ${weights[k]}`);
    });
    yield `NAME model\n${model.sense === "max" ? "OBJSENSE\n    MAX\n" : ""}ROWS\n N ${OBJECTIVE}\n`;
    for (const [row, { comparison }] of sides.entries())
      yield ` ${ROW_TYPES[comparison]} ${rowNames[row]}\n`;
    yield "COLUMNS\n";
    const isInteger = (j: number): boolean => j in columns && !columns[j].isReal;
    for (const [j, name] of names.entries()) {
      if (isInteger(j) && !isInteger(j - 1)) yield "    MARKER 'MARKER' 'INTORG'\n";
      for (const entry of entries[j]) yield `    ${name} ${entry}\n`;
      if (isInteger(j) && !isInteger(j + 1)) yield "    MARKER 'MARKER' 'INTEND'\n";
    }
    yield "RHS\n";
    if (model.offset !== 0) yield `    RHS ${OBJECTIVE} ${-model.offset}\n`;
    for (const [row, { bound }] of sides.entries())
      if (bound !== 0) yield `    RHS ${rowNames[row]} ${bound}\n`;
    yield "BOUNDS\n";
    for (const [j, column] of columns.entries()) yield boundLines(column, names[j]);
    // The objective's matrix is halved and has one triangle. A row's is whole and has both.
    let heading = "QUADOBJ\n";
    for (const {
      factors: [i, j],
      weight,
    } of model.products()) {
      yield `${heading}    ${names[i]} ${names[j]} ${i === j ? 2 * weight : weight}\n`;
      heading = "";
    }
    for (const [row, { products }] of sides.entries()) {
      if (products.length > 0) yield `QCMATRIX ${rowNames[row]}\n`;
      for (const {
        factors: [i, j],
        weight,
      } of products) {
        yield `    ${names[i]} ${names[j]} ${i === j ? weight : weight / 2}\n`;
        if (i !== j) yield `    ${names[j]} ${names[i]} ${weight / 2}\n`;
      }
    }
    yield "ENDATA\n";
  };
}

function boundLines({ range }: Column, name: string): string {
  if (!range) return ` BV BND ${name}\n`;
  const [low, high] = range;
  const lower = low === -Infinity ? ` MI BND ${name}\n` : ` LO BND ${name} ${low}\n`;
  return lower + (high === Infinity ? ` PL BND ${name}\n` : ` UP BND ${name} ${high}\n`);
}
