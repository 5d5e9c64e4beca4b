/** Collects what a reader skipped or assumed. A warning that repeats is counted, not repeated. */
export class Warnings {
  readonly #found: Map<string, { line?: number; count: number }> = new Map();

  add(message: string, line?: number): void {
    const found = this.#found.get(message);
    if (found) found.count++;
    else this.#found.set(message, { line, count: 1 });
  }

  list(): string[] {
    return Array.from(this.#found, ([message, { line, count }]) => {
      if (line === undefined) return message;
      return `Line ${line}${count > 1 ? ` and ${count - 1} more` : ""}: ${message}`;
    });
  }
}

export const TITLE_SKIPPED = "Text before the data was skipped.";
