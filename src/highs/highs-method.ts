import { createRequire } from "node:module";
import type { ModelSearchMethod } from "../modeling";
import { PARTNER, type Partner } from "../solve/program/partner";
import { BOOLEAN, checkOptions } from "../support/checks";
import { QuboError } from "../support/errors";
import { HighsHelper } from "./highs-helper";
import { suitsHighs } from "./linear-program";
import type { HighsFiles } from "./messages";

/** Options for {@link highsMethod}. */
export interface HighsOptions {
  /**
   * Take the bound of HiGHS's own tree, and its `"optimal"` and `"infeasible"`, on its word. Those are
   * far stronger, but rest on its tolerances and can be false. Default: only what icd2s has checked.
   */
  trustBounds?: boolean;
}

/**
 * HiGHS as one more method of a model, for `methods` in `Model.solve`. It runs in a worker thread, on
 * models with linear rows whose objective is linear apart from convex squares. It needs the package
 * `highs`, and throws if that is missing.
 */
export function highsMethod(options: HighsOptions = {}): ModelSearchMethod {
  checkOptions("options", options, { trustBounds: BOOLEAN });
  const settings = { files: findHighs(), isTrusted: options.trustBounds ?? false };
  const method: ModelSearchMethod & { [PARTNER](name: string): Partner } = {
    name: "highs",
    run(): never {
      throw new QuboError(
        "INVALID_OPTION",
        "highsMethod() was asked for a single answer; expected it in the methods of Model.solve, " +
          "where it works on the model's rows.",
      );
    },
    [PARTNER]: (name) => ({
      name,
      suits: suitsHighs,
      join: (setting) => new HighsHelper({ name, ...settings }, setting),
    }),
  };
  return method;
}

function findHighs(): HighsFiles {
  try {
    const { resolve } = createRequire(import.meta.url);
    return { loader: resolve("highs"), binary: resolve("highs/runtime") };
  } catch (cause) {
    throw new QuboError(
      "UNSUPPORTED_ENVIRONMENT",
      "The package highs was not found; expected it beside icd2s to use HiGHS. " +
        "Run: npm install highs@1.15",
      { cause },
    );
  }
}
