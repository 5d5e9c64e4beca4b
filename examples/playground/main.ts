import { writeResult } from "icd2s/formats";
import { type Entry, FileEntry } from "./entry";
import { page } from "./page";
import { SAMPLES } from "./samples";
import { Search, type Settings } from "./search";
import { show } from "./view";
import { watchFileControls } from "./view/file-controls";
import { showMoreValues } from "./view/values";

/** Gains may come far faster than frames. The search shares this thread, so drawing gets a small part of it. */
const [LEAST_PAUSE_MS, PAUSE_PER_DRAWING] = [100, 8];

/** The samples, and then each file, as in the list on the page. */
const entries: Entry[] = Array.from(SAMPLES, ([name, puzzle]) => ({ name, reading: { puzzle } }));
let chosen: Entry = entries[0];
let timer: ReturnType<typeof setTimeout> | undefined;
let pauseMs: number = LEAST_PAUSE_MS;

function draw(): void {
  clearTimeout(timer);
  timer = undefined;
  const began = performance.now();
  show(entries, chosen);
  pauseMs = Math.max(LEAST_PAUSE_MS, PAUSE_PER_DRAWING * (performance.now() - began));
}

function drawSoon(): void {
  timer ??= setTimeout(draw, pauseMs);
}

function choose(entry: Entry): void {
  chosen = entry;
  page.search.value = "";
  draw();
}

/** A file takes the place of an earlier one of the same name. */
function open(file: File): void {
  const entry = new FileEntry(file);
  const known = entries.findIndex((one) => one instanceof FileEntry && one.name === file.name);
  entries[known]?.search?.stop();
  entries[known < 0 ? entries.length : known] = entry;
  entry.read({}).then(draw);
  choose(entry);
}

function stop(): void {
  for (const { search } of entries) search?.stop();
}

/** Solves the problem that is on show, or nothing. One search runs at a time. */
async function solve(): Promise<void> {
  const entry = chosen;
  if (entry instanceof FileEntry) await entry.ready;
  const puzzle = entry.reading?.puzzle;
  if (!puzzle || entry !== chosen || entry.search?.isRunning) return;
  stop();
  entry.search = new Search(puzzle, settings(), drawSoon);
  entry.search.done.then(draw);
  draw();
}

function settings(): Settings {
  const numberIn = ({ value, valueAsNumber }: HTMLInputElement): number | undefined =>
    value === "" ? undefined : valueAsNumber;
  return {
    timeLimitMs: 1000 * page.seconds.valueAsNumber,
    seed: numberIn(page.seed),
    threads: numberIn(page.threads),
    prove: page.prove.checked,
    chip: (page.machine.value || undefined) as Settings["chip"],
  };
}

function download(): void {
  const { name, reading, search } = chosen;
  if (!reading?.puzzle || !search?.result) return;
  const parts = [...writeResult(reading.puzzle.problem, search.result, "json")];
  const href = URL.createObjectURL(new Blob(parts, { type: "application/json" }));
  Object.assign(document.createElement("a"), { href, download: `${name}.result.json` }).click();
  URL.revokeObjectURL(href);
}

page.problems.addEventListener("change", ({ target }) =>
  choose(entries[Number((target as HTMLInputElement).value)]),
);
page.file.addEventListener("change", () => {
  for (const file of page.file.files ?? []) open(file);
  // Or choosing the same file again, after an edit, would be no change.
  page.file.value = "";
});
document.addEventListener("dragover", (event) => event.preventDefault());
document.addEventListener("drop", (event) => {
  event.preventDefault();
  for (const file of event.dataTransfer?.files ?? []) open(file);
});
watchFileControls((change) => {
  if (chosen instanceof FileEntry) chosen.read({ ...chosen.options, ...change }).then(draw);
  draw();
});
page.controls.addEventListener("submit", (event) => {
  event.preventDefault();
  solve();
});
page.stop.addEventListener("click", stop);
page.download.addEventListener("click", download);
page.search.addEventListener("input", draw);
page.more.addEventListener("click", () => {
  showMoreValues();
  draw();
  if (page.more.hidden) page.values.focus();
});
window.addEventListener("resize", drawSoon);
draw();
