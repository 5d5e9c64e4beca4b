import * as icd2s from "icd2s";
import { report } from "./scenario.js";

report(icd2s).then(console.log);
