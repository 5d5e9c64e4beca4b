import type { Model } from "../../modeling/model";
import { modelOf } from "../model/to-model";
import { endsEarly, type Line, type LineReader } from "../text/lines";
import type { ReadContext } from "../text/read-context";
import { LpParser } from "./parser";
import { type Section, sectionOf, tokensOf } from "./tokens";

const START = '"Minimize", "Maximize" or "Subject To"';
const OPENING_SECTIONS: readonly (Section | undefined)[] = ["min", "max", "constraints"];

export function lpReader(context: ReadContext): LineReader<Model> {
  const parser = new LpParser(context.warnings);
  let hasStarted = false;
  return {
    read(line: Line): void {
      const whole = context.textOf(line);
      const text = whole.replace(/\\.*/s, "").replace("\x1a", "");
      hasStarted ||= OPENING_SECTIONS.includes(sectionOf(text)?.section);
      if (hasStarted) for (const token of tokensOf(text, line.number)) parser.push(token);
      else if (/[<>=+*]|^\s*obj/i.test(text)) throw line.unexpected(START);
      else if (text.trim() !== "") context.skipTitle(line, START);
    },
    finish(lastLine: number): Model {
      if (!hasStarted) throw endsEarly(lastLine, START);
      parser.push({ kind: "eof", text: "", line: lastLine });
      return modelOf(parser.file, context.options.sense);
    },
  };
}
