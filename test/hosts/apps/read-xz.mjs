import { writeFileSync } from "node:fs";
import { readProblemFile } from "icd2s/node";

// Made with: printf '0 0 -1\n1 1 -2\n0 1 2\n' | xz | base64
const PACKED =
  "/Td6WFoAAATm1rRGAgAhARYAAAB0L+WjAQATMCAwIC0xCjEgMSAtMgowIDEgMgoAtjPfKzz67F0AASwU+AptAx+2830BAAAAAARZWg==";

writeFileSync("problem.coo.xz", Buffer.from(PACKED, "base64"));
readProblemFile("problem.coo.xz", { format: "coo" }).then(({ matrix }) =>
  console.log(`REPORT ${JSON.stringify([...matrix.entries()])}`),
);
