/** Anything shorter is no token, and hiding it would garble the message. */
const SHORTEST_SECRET = 4;
const LONGEST_EXCERPT = 300;

/** Keeps tokens out of whatever is quoted from the other side of a bridge. */
export class Secrets {
  readonly #spellings: string[];

  /** A value such as "Bearer abc" may be echoed whole or in part, plain or escaped. */
  constructor(values: readonly string[]) {
    const spellings = values
      .flatMap((value) => [value, ...value.split(/[\s;,="]+/)])
      .filter((secret) => secret.length >= SHORTEST_SECRET)
      .flatMap((secret) => {
        const escaped = JSON.stringify(secret).slice(1, -1);
        const encoded = new URLSearchParams({ "": secret }).toString().slice(1);
        return [secret, escaped, escaped.replaceAll("/", "\\/"), encoded];
      });
    this.#spellings = [...new Set(spellings)].sort((a, b) => b.length - a.length);
  }

  hide(text: string): string {
    return this.#spellings.reduce((rest, secret) => rest.replaceAll(secret, "***"), text);
  }

  /** A short quotation. Hiding comes first, as a cut could leave half a token behind. */
  quote(text: string, keep: "start" | "end" = "start"): string {
    const safe = this.hide(text).trim();
    if (safe.length <= LONGEST_EXCERPT) return JSON.stringify(safe);
    return JSON.stringify(
      keep === "start" ? `${safe.slice(0, LONGEST_EXCERPT)}…` : `…${safe.slice(-LONGEST_EXCERPT)}`,
    );
  }
}
