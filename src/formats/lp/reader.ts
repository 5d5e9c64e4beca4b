import type { Model } from "../../modeling/model";
import { ModelFile } from "../model/model-file";
import { modelOf } from "../model/to-model";
import { READING_STEPS } from "../text/allowance";
import { endsEarly, type Line, type LineReader } from "../text/lines";
import type { ReadContext } from "../text/read-context";
import { Headings, openingSection } from "./headings";
import { LpParser } from "./parser";
import { tokensOf } from "./tokens";

const START = '"Minimize", "Maximize" or "Subject To"';

export function lpReader(context: ReadContext): LineReader<Model> {
  const file = new ModelFile(context);
  const parser = new LpParser(file);
  const headings = new Headings(file);
  let hasStarted = false;
  let hasTitle = false;

  /** Whether the line opens the first section. Any other is a title. */
  const opens = (line: Line, text: string): boolean => {
    const section = openingSection(text);
    // What was skipped may have been an objective under a misspelt heading.
    if (section === "constraints" && hasTitle)
      throw line.unexpected('"Minimize" or "Maximize" first, since there is text above it');
    if (section) return true;
    if (/[<>=+*]|^\s*obj/i.test(text)) throw line.unexpected(START);
    if (text.trim() === "") return false;
    context.skipTitle(line, START);
    hasTitle = true;
    return false;
  };

  return {
    read(line: Line): void {
      const text = context.textOf(line).replace(/\\.*/s, "").replace("\x1a", "");
      hasStarted ||= opens(line, text);
      if (!hasStarted) return;
      for (const token of tokensOf(text, line.number, headings)) {
        context.allowance.spendOnReading(READING_STEPS.lpToken);
        parser.push(token);
      }
    },
    finish(lastLine: number): Model {
      if (!hasStarted) throw endsEarly(lastLine, START);
      parser.push({ kind: "eof", text: "", line: lastLine });
      headings.check();
      return modelOf(file, context.options.sense);
    },
  };
}
