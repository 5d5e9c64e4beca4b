export { type HighsOptions, highsMethod } from "./highs-method";
