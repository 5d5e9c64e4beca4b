import type { QuboMatrix } from "../../problem/qubo-matrix";
import { badValue } from "../../support/errors";
import { choiceError } from "../choice-error";
import { READING_STEPS } from "../text/allowance";
import { splitFields } from "../text/fields";
import { endsEarly, type Line, type LineReader } from "../text/lines";
import { isCount } from "../text/numbers";
import type { ReadContext } from "../text/read-context";
import { BIQMAC } from "./biqmac";
import { afterHeader, isSizeLine, SIZE_LINE, TripleList } from "./triple-list";

export function orlibReader(context: ReadContext): LineReader<QuboMatrix> {
  return afterHeader(context, "the number of instances", (fields) =>
    fields.length === 1 && isCount(fields[0]) && Number(fields[0]) > 0
      ? instancesReader(context, Number(fields[0]))
      : undefined,
  );
}

/** Reads every instance, so that a miscounted one cannot shift the one that is wanted. */
function instancesReader(context: ReadContext, instances: number): LineReader<QuboMatrix> {
  const wanted = chosenInstance(context.options.instance, instances);
  let started = 0;
  let current: TripleList | undefined;
  let chosen: TripleList | undefined;
  return {
    read(line: Line): void {
      if (current && (!current.isComplete || started === instances)) {
        current.read(line);
        return;
      }
      const fields = splitFields(line.text());
      started++;
      if (!isSizeLine(fields)) throw line.unexpected(`${SIZE_LINE} of instance ${started}`);
      const size = Number(fields[0]);
      current = new TripleList(context, BIQMAC, line, size, Number(fields[1]));
      // Room is made for every instance, though only one is kept.
      context.allowance.spendOnReading(READING_STEPS.splitLine + size * READING_STEPS.cell);
      if (started === wanted) chosen = current;
    },
    finish(lastLine: number): QuboMatrix {
      if (current && !current.isComplete) current.finish(lastLine);
      if (chosen && started === instances) return chosen.finish(lastLine);
      throw endsEarly(lastLine, `${instances} instances, but found ${started}`);
    },
  };
}

function chosenInstance(instance: number | undefined, instances: number): number {
  if (instance === undefined && instances > 1) {
    throw choiceError(
      `The file holds ${instances} instances; expected a choice of one with ` +
        `the option \`instance\`, from 1 to ${instances}.`,
      { instances },
    );
  }
  if (instance === undefined || instance <= instances) return instance ?? 1;
  throw badValue("INVALID_OPTION", "The instance", instance, `one from 1 to ${instances}`);
}
