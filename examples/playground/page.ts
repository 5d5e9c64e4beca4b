function find<Kind extends HTMLElement>(id: string, Kind: new () => Kind): Kind {
  const element = document.getElementById(id);
  if (element instanceof Kind) return element;
  throw new Error(`#${id} is ${element}; expected an ${Kind.name}.`);
}

const part = (id: string): HTMLElement => find(id, HTMLElement);

/** The elements of index.html. */
export const page = {
  problems: part("problems"),
  file: find("file", HTMLInputElement),
  controls: find("controls", HTMLFormElement),
  reading: part("reading"),
  format: find("format", HTMLSelectElement),
  sense: find("sense", HTMLSelectElement),
  instance: find("instance", HTMLInputElement),
  vartype: find("vartype", HTMLSelectElement),
  choices: part("choices"),
  seconds: find("seconds", HTMLInputElement),
  machine: find("machine", HTMLSelectElement),
  threads: find("threads", HTMLInputElement),
  seed: find("seed", HTMLInputElement),
  prove: find("prove", HTMLInputElement),
  solve: part("solve"),
  stop: part("stop"),
  download: part("download"),
  status: part("status"),
  error: part("error"),
  warnings: part("warnings"),
  title: part("title"),
  caption: part("caption"),
  picture: part("picture"),
  measure: part("measure"),
  best: part("best"),
  verdict: part("verdict"),
  bound: part("bound"),
  chart: part("chart"),
  rules: part("rules"),
  account: part("account"),
  code: part("code"),
  search: find("search", HTMLInputElement),
  values: part("values"),
  count: part("count"),
  more: part("more"),
} as const;

/** Text goes into the page only as `textContent`, so a file cannot add markup. */
export function textElement<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  text: string,
  className: string = "",
): HTMLElementTagNameMap[Tag] {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

/** Leaves unchanged text alone, or a screen reader would say it again. */
export function setText(element: HTMLElement, text: string): void {
  if (element.textContent !== text) element.textContent = text;
}

/** A button that is `disabled` would lose the keyboard's focus. */
export function setAvailable(button: HTMLElement, isAvailable: boolean): void {
  button.ariaDisabled = String(!isAvailable);
}

/** The pictures escape all of a user's text. */
export function setSvg(box: HTMLElement, svg: string | undefined): void {
  const parser = new DOMParser();
  box.replaceChildren(
    ...(svg ? [parser.parseFromString(svg, "image/svg+xml").documentElement] : []),
  );
}

/** Gives a test of whether its arguments differ from those of its last call. */
export function changeWatch(): (...inputs: unknown[]) => boolean {
  let last: unknown[] | undefined;
  return (...inputs) => {
    const isSame = last?.every((input, k) => input === inputs[k]);
    last = inputs;
    return !isSame;
  };
}
