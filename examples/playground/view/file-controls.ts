import { FORMATS, type Format, type ReadOptions } from "icd2s/formats";
import { type Entry, FileEntry } from "../entry";
import { changeWatch, page, textElement } from "../page";

/** The field takes any later instance. */
const MOST_INSTANCE_BUTTONS = 10;
const MEANINGS: Partial<Record<Format, string>> = {
  biqmac: "a QUBO to minimise",
  mqlib: "a QUBO to maximise",
  maxcut: "a graph to cut",
  csv: "a matrix",
  coo: "a list of terms",
  opb: "binary variables",
  "lp-solve": "real variables",
};

const haveOptionsChanged = changeWatch();
const haveChoicesChanged = changeWatch();

/** Calls `onChange` with the options that the user has changed. */
export function watchFileControls(onChange: (change: ReadOptions) => void): void {
  const { format, sense, instance, vartype, choices } = page;
  // In this order, typing a format's first letters finds it.
  format.append(...FORMATS.toSorted().map((name) => new Option(name)));
  const tell = (change: Record<string, unknown>): void => onChange(change as ReadOptions);
  // The last two options each belong to one format.
  format.onchange = (): void =>
    tell({ format: format.value || undefined, instance: undefined, vartype: undefined });
  sense.onchange = (): void => tell({ sense: sense.value || undefined });
  vartype.onchange = (): void => tell({ vartype: vartype.value || undefined });
  instance.onchange = (): void =>
    tell({ instance: instance.value ? instance.valueAsNumber : undefined });
  choices.onclick = ({ target }): void => {
    if (!(target instanceof HTMLButtonElement)) return;
    // The button is about to go, and the focus would be lost with it.
    page.solve.focus();
    tell(JSON.parse(target.value));
  };
}

export function showFileControls(entry: Entry): void {
  const file = entry instanceof FileEntry ? entry : undefined;
  const { options = {}, instances, reading } = file ?? {};
  page.reading.hidden = !file;
  if (haveOptionsChanged(file?.options)) {
    page.format.value = options.format ?? "";
    page.sense.value = options.sense ?? "";
    page.instance.value = `${options.instance ?? ""}`;
    page.vartype.value = options.vartype ?? "";
  }
  if (!haveChoicesChanged(entry, reading)) return;
  const buttons = Array.from({ length: Math.min(reading?.instances ?? 0, MOST_INSTANCE_BUTTONS) });
  page.choices.replaceChildren(
    ...(reading?.formats ?? []).map((format) =>
      choice(`Read as ${format}: ${MEANINGS[format]}`, { format }),
    ),
    ...buttons.map((_, k) => choice(`Instance ${k + 1}`, { instance: k + 1 })),
  );
  // While a file is read the fields stay as they are, as one of them may have the focus.
  if (!reading) return;
  (page.instance.parentElement as HTMLElement).hidden = instances === undefined;
  (page.vartype.parentElement as HTMLElement).hidden = reading.format !== "coo" && !options.vartype;
}

function choice(label: string, change: ReadOptions): HTMLButtonElement {
  return Object.assign(textElement("button", label), {
    type: "button",
    value: JSON.stringify(change),
  });
}
