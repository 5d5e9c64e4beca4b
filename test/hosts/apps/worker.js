import * as icd2s from "icd2s";
import { report } from "./scenario.js";

export default {
  fetch: async () => new Response(await report(icd2s)),
};
