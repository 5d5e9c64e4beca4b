import { appendFileSync, existsSync, readFileSync, renameSync } from "node:fs";

/** Results by key, each written to disk as it comes, so that an interrupted run loses little. */
export class Journal<Result> {
  readonly #path: string;
  readonly #results = new Map<string, Result>();

  constructor(path: string, { resume }: { resume: boolean }) {
    this.#path = path;
    if (!existsSync(path)) return;
    if (!resume) {
      renameSync(path, `${path}.old`);
      return;
    }
    for (const line of readFileSync(path, "utf8").split("\n").filter(Boolean)) {
      const { key, result } = JSON.parse(line);
      this.#results.set(JSON.stringify(key), result);
    }
  }

  get(key: object): Result | undefined {
    return this.#results.get(JSON.stringify(key));
  }

  add(key: object, result: Result): Result {
    this.#results.set(JSON.stringify(key), result);
    appendFileSync(this.#path, `${JSON.stringify({ key, result })}\n`);
    return result;
  }
}
