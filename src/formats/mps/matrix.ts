import type { FileTerm, FileVariable, ModelFile } from "../model/model-file";

/** What an entry counts for, on the diagonal and off it. Only QCMATRIX is not halved. */
const FACTORS = {
  QUADOBJ: [0.5, 1],
  QSECTION: [0.5, 1],
  QMATRIX: [0.5, 0.5],
  QCMATRIX: [1, 1],
};

export type MatrixSection = keyof typeof FACTORS;

/** A section of products. Solvers differ on one that has more or fewer triangles than it should. */
export class MpsMatrix {
  readonly #file: ModelFile;
  readonly #section: MatrixSection;
  readonly #terms: FileTerm[];
  /** The line of each entry off the diagonal whose mirror has not come. */
  readonly #unmirrored: Map<FileVariable, Map<FileVariable, number>> = new Map();

  constructor(file: ModelFile, section: MatrixSection, terms: FileTerm[]) {
    this.#file = file;
    this.#section = section;
    this.#terms = terms;
  }

  add(first: FileVariable, second: FileVariable, value: number, line: number): void {
    const weight = value * FACTORS[this.#section][Number(first !== second)];
    this.#file.addTerm(this.#terms, { weight, first, second }, line);
    if (first === second || value === 0 || this.#section === "QCMATRIX") return;
    if (!this.#unmirrored.get(second)?.delete(first))
      this.#unmirrored.set(first, (this.#unmirrored.get(first) ?? new Map()).set(second, line));
    else if (this.#section !== "QMATRIX")
      this.#file.warnings.add(
        `${this.#section} has a pair in both orders, and each counted in full. Some solvers count one.`,
        line,
      );
  }

  finish(): void {
    if (this.#section !== "QMATRIX") return;
    for (const partners of this.#unmirrored.values()) {
      for (const line of partners.values())
        this.#file.warnings.add("QMATRIX has a pair in one order only, which counted half.", line);
    }
  }
}
