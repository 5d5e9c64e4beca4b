import type { Entry } from "../entry";
import { changeWatch, page, setAvailable, setSvg, setText, textElement } from "../page";
import { showCode } from "./code";
import { showFileControls } from "./file-controls";
import { showStanding } from "./standing";
import { showValues } from "./values";

const hasPictureChanged = changeWatch();

/** Makes the page show `chosen`. All that it shows comes from that entry. */
export function show(entries: readonly Entry[], chosen: Entry): void {
  const { name, reading, search } = chosen;
  const { puzzle, refusal, warnings = [] } = reading ?? {};
  const fault = refusal ?? search?.failure;
  showList(entries, chosen);
  showFileControls(chosen);
  setText(page.title, name);
  setText(
    page.caption,
    puzzle?.caption ?? (refusal ? "This file has not been read, so it cannot be solved." : ""),
  );
  setText(page.error, fault ? `${name}: ${fault}` : "");
  setText(page.warnings, warnings.join("\n"));
  setAvailable(page.solve, !refusal && !search?.isRunning);
  setAvailable(
    page.stop,
    entries.some((entry) => entry.search?.isRunning),
  );
  setAvailable(page.download, search?.result !== undefined);
  // This changes the layout, so it comes before anything is measured.
  document.body.classList.toggle("pictured", puzzle?.picture !== undefined);
  document.body.classList.toggle("refused", refusal !== undefined);
  const [found, width] = [search?.best?.found, page.picture.clientWidth];
  if (hasPictureChanged(puzzle, found, width))
    setSvg(page.picture, puzzle?.picture?.(found, width));
  showStanding(chosen);
  showValues(chosen);
  showCode(puzzle);
}

/** The list only grows, and its buttons are kept, as one of them may have the focus. */
function showList(entries: readonly Entry[], chosen: Entry): void {
  const { problems } = page;
  for (let k = problems.children.length; k < entries.length; k++) {
    const button = Object.assign(document.createElement("input"), {
      type: "radio",
      name: "problem",
      value: k,
    });
    const label = textElement("label", "", "chip");
    label.append(button, textElement("span", entries[k].name));
    problems.append(label);
  }
  problems.querySelectorAll("input")[entries.indexOf(chosen)].checked = true;
}
