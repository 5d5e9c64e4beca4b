import { Command, InvalidArgumentError } from "commander";

export interface CommonFlags {
  data: string;
  docs: string;
  cache: string;
  resume?: boolean;
  jobs?: number;
}

export function positive(text: string): number {
  const value = Number(text);
  if (!(value > 0 && Number.isFinite(value))) throw new InvalidArgumentError("Expected above 0.");
  return value;
}

export function whole(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("Expected a whole number from 1.");
  return Number(text);
}

/** Reads a list with commas between its items. */
export function listOf<Item>(parse: (text: string) => Item): (text: string) => Item[] {
  return (text) => text.split(",").map((item) => parse(item));
}

/** The seeds 1 to `count`. */
export function seedsUpTo(count: number): number[] {
  return Array.from({ length: count }, (_, k) => k + 1);
}

/** A command line with the flags that every benchmark takes, and those that `defaults` names. */
export function benchmarkCommand(
  description: string,
  defaults: { instances?: string[]; seeds?: number; jobs?: number } = {},
): Command {
  const { instances, seeds, jobs } = defaults;
  const command = new Command()
    .description(description)
    .option("--data <folder>", "the problem files and best-known.json", "../shared/data")
    .option("--docs <folder>", "where the tables and the plots go", "docs")
    .option("--cache <folder>", "where results and instance files are kept", ".cache/bench")
    .option("--resume", "keep our results from the last run, and measure only what is missing");
  if (instances) command.option("--instances <names>", "the problems", listOf(String), instances);
  if (seeds) command.option("--seeds <count>", "our runs of each kind", whole, seeds);
  if (jobs) command.option("--jobs <count>", "one-thread runs side by side", whole, jobs);
  return command;
}
