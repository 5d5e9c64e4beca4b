import { expect, it } from "vitest";
import { lines } from "../formats/samples";
import { run } from "./run";

const NAME = "a\x1b[2J\x9b";
const input = lines(
  `NAME | ROWS |  N o | COLUMNS |  ${NAME} o -1 | BOUNDS |  BV b ${NAME} | ENDATA`,
);

it.each([
  "solve --output-format csv",
  "solve --output-format sol",
  "solve --output-format sampleset",
  "solve --json",
  "convert --to csv",
  "convert --to bqm-json",
])("%s sends a terminal no control code from a name", async (command) => {
  const { stdout } = await run(command.split(" "), { input, isTTY: true });
  expect(stdout).toContain("a\\u001b[2J\\u009b");
});

it("JSON on a terminal still has the name", async () => {
  const { stdout } = await run(["solve", "--json"], { input, isTTY: true });
  expect(JSON.parse(stdout).solution).toEqual({ [NAME]: 1 });
});

it("a pipe gets the name as it is, so that it reads back", async () => {
  expect((await run(["solve", "--output-format", "sol"], { input })).stdout).toContain(
    `${NAME} 1\n`,
  );
});
