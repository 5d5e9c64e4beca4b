function find<Kind extends HTMLElement>(id: string, Kind: new () => Kind): Kind {
  const element = document.getElementById(id);
  if (element instanceof Kind) return element;
  throw new Error(`#${id} is ${element}; expected an ${Kind.name}.`);
}

/** The elements of index.html. Text goes in through `textContent` only, so a file cannot add markup. */
export const page = {
  controls: find("controls", HTMLFormElement),
  inputs: find("inputs", HTMLFieldSetElement),
  problem: find("problem", HTMLSelectElement),
  file: find("file", HTMLInputElement),
  format: find("format", HTMLSelectElement),
  sense: find("sense", HTMLSelectElement),
  seconds: find("seconds", HTMLInputElement),
  seed: find("seed", HTMLInputElement),
  solve: find("solve", HTMLButtonElement),
  stop: find("stop", HTMLButtonElement),
  download: find("download", HTMLButtonElement),
  status: find("status", HTMLElement),
  error: find("error", HTMLElement),
  warnings: find("warnings", HTMLElement),
  title: find("title", HTMLElement),
  picture: find("picture", HTMLCanvasElement),
  caption: find("caption", HTMLElement),
  values: find("values", HTMLElement),
  measure: find("measure", HTMLElement),
  best: find("best", HTMLElement),
  chart: find("chart", HTMLElement),
  account: find("account", HTMLElement),
} as const;
