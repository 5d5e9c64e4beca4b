const icd2s = require("icd2s");

import("./scenario.js").then(({ report }) => report(icd2s)).then(console.log);
