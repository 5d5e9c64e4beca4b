import { readdirSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { readProblem, writeProblem } from "../../src/formats";
import { readProblemFile } from "../../src/node/files";
import { DATA, HAS_DATA, KNOWN } from "../support/sample-files";

const LOOK_ALIKE = ["biqmac", "maxcut"];

describe.skipIf(!HAS_DATA)("the sample files", () => {
  it("are all listed", () => {
    const files = readdirSync(DATA, { recursive: true }).filter((file) => file.includes("/"));
    expect(files.sort()).toEqual(KNOWN.map(({ file }) => file).sort());
  });

  const readable = KNOWN.filter(({ format }) => format !== "qkp");
  it.each(readable)("$file loads as $format", async ({ file, format, variables }) => {
    const problem = await readProblemFile(`${DATA}/${file}`, { format });
    expect(problem.model?.variables.size ?? problem.matrix.size).toBe(variables);

    const detected = readProblemFile(`${DATA}/${file}`);
    if (LOOK_ALIKE.includes(format)) await expect(detected).rejects.toThrow(/the option `format`/);
    else if (file === "dimod/coo_qubo.qubo") await expect(detected).rejects.toThrow(/found 4/);
    else expect((await detected).format).toBe(format);

    const copy = format === "lp" ? "lp" : "bqm-json";
    const written = writeProblem(problem, copy);
    expect(writeProblem(await readProblem(written), copy).text()).toBe(written.text());
  });

  it("does not take a knapsack for another format", async () => {
    await expect(readProblemFile(`${DATA}/knapsack/jeu_100_25_1.txt`)).rejects.toThrow(/knapsack/);
  });
});
