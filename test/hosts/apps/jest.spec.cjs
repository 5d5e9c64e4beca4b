const icd2s = require("icd2s");
// The test makes this from scenario.js, as Jest loads no ES modules by default.
const { report } = require("./scenario.cjs");

test("solves", async () => {
  const text = await report(icd2s);
  process.stdout.write(`${text}\n`);
  expect(text).not.toContain('"error"');
}, 60_000);
