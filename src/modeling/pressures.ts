import type { Rule } from "../model/checks";

export const PENALTY: Rule = {
  expected: "a finite number above 0",
  accepts: (value: unknown): boolean => Number.isFinite(value) && (value as number) > 0,
};
