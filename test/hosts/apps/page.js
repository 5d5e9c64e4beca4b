import * as icd2s from "icd2s";
import { report } from "./scenario.js";

report(icd2s).then((text) =>
  fetch(new URLSearchParams(location.search).get("to"), {
    method: "POST",
    mode: "no-cors",
    body: text,
  }),
);
