/** What a format may have no place for. It travels in comments, which other tools skip. */
export interface Notes {
  offset: number;
  sense?: "min" | "max";
}

export const NOTE = /^[\s"]*\S\s*icd2s\s+(offset|sense)\s+(\S+?)[\s,;"]*$/i;

export function noteLines(mark: string, { offset, sense }: Notes): string {
  const offsetLine = offset === 0 ? "" : `${mark} icd2s offset ${offset}\n`;
  return offsetLine + (sense === "max" ? `${mark} icd2s sense max\n` : "");
}

/** The same note for a JSON format's free-form object. */
export function noteObject(sense: "min" | "max"): object {
  return sense === "max" ? { icd2s_sense: "max" } : {};
}

export function notedSense(notes: unknown): "max" | undefined {
  return Object(notes).icd2s_sense === "max" ? "max" : undefined;
}
