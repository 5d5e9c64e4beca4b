import * as icd2s from "icd2s";
import { report } from "../../scenario.js";

export async function POST() {
  return new Response(await report(icd2s));
}
