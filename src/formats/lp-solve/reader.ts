import type { Model } from "../../modeling/model";
import { ModelFile } from "../model/model-file";
import { modelOf } from "../model/to-model";
import { READING_STEPS } from "../text/allowance";
import { endsEarly, type Line, type LineReader } from "../text/lines";
import type { ReadContext } from "../text/read-context";
import { LpSolveParser } from "./parser";
import { Statement, type Token } from "./statement";

const TOKEN =
  /\/[/*]|((?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)|([\p{L}_](?:[\p{L}\w[\]{}.&#$%~'@^]|\/(?![/*]))*)|([<>]=?|=[<>]?)|\S/giu;

/** Cuts lp_solve's own LP format into statements, and leaves its comments out. */
export function lpSolveReader(context: ReadContext): LineReader<Model> {
  const file = new ModelFile(context);
  const parser = new LpSolveParser(file);
  let statement: Token[] = [];
  let commentLine: number | undefined;
  let isEmpty = true;
  return {
    read(line: Line): void {
      const text = context.textOf(line).replace("\x1a", "");
      if (isEmpty && !commentLine && statement.length === 0 && !/[:;/+-]/.test(text)) {
        context.skipTitle(line, '"min:" or "max:"');
        parser.hasTitle = true;
        return;
      }
      for (let from = 0; ; from = TOKEN.lastIndex) {
        if (commentLine !== undefined) {
          from = text.indexOf("*/", from) + 2;
          if (from < 2) return;
          commentLine = undefined;
        }
        TOKEN.lastIndex = from;
        const [token, number, name, comparison] = TOKEN.exec(text) ?? ["//"];
        if (token === "//") return;
        context.allowance.spendOnReading(READING_STEPS.lpToken);
        const kind = number ? "number" : name ? "name" : comparison ? "comparison" : "symbol";
        if (token === "/*") commentLine = line.number;
        else statement.push({ kind, text: token, line: line.number });
        if (token !== ";") continue;
        parser.read(new Statement(statement));
        [statement, isEmpty] = [[], false];
      }
    },
    finish(lastLine: number): Model {
      if (commentLine) throw endsEarly(lastLine, `an end to the comment on line ${commentLine}`);
      if (statement.length > 0 || isEmpty)
        throw endsEarly(lastLine, 'a statement that ends in ";"');
      return modelOf(file, context.options.sense);
    },
  };
}
