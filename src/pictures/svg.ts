// What all pictures share. Text and attributes are escaped here, so a user's names stay text.

export type Attributes = Readonly<Record<string, string | number | undefined>>;
export type Point = readonly [x: number, y: number];

export const DEFAULT_WIDTH: number = 760;
export const FONT_SIZE: number = 12;
/** The room that a letter or a digit needs in the widest of the usual fonts. */
export const LETTER_WIDTH: number = 7.7;
export const INK = { text: "#1b2433", soft: "#5a6577", rule: "#e3e7ee", fault: "#d11f2f" } as const;

/** Okabe and Ito's colours come first, as they stay apart for colour-blind readers. */
const COLOURS = [
  ...["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#d55e00", "#56b4e9"],
  ...["#6f4fb0", "#8a9a1b", "#8c564b", "#44546a"],
];
/** The golden angle, which keeps any run of hues apart. */
const HUE_STEP = 137.5;

export function colourOf(index: number): string {
  return (
    COLOURS[index] ?? `hsl(${Math.round(index * HUE_STEP) % 360}, 55%, ${36 + 9 * (index % 3)}%)`
  );
}

/** `children` are markup: elements, or text that has been through `escaped`. */
export function element(
  tag: string,
  attributes: Attributes,
  children: readonly string[] = [],
): string {
  const written = Object.entries(attributes).flatMap(([name, value]) =>
    value === undefined
      ? []
      : [` ${name}="${typeof value === "number" ? rounded(value) : escaped(value)}"`],
  );
  const start = `<${tag}${written.join("")}`;
  return children.length > 0 ? `${start}>${children.join("")}</${tag}>` : `${start}/>`;
}

export function text(x: number, y: number, content: string, attributes: Attributes = {}): string {
  return element("text", { x, y, fill: INK.text, ...attributes }, [escaped(content)]);
}

export function line(outline: string, pen: Attributes): string {
  return element("path", { d: outline, fill: "none", ...pen });
}

/** What a viewer shows while the pointer is on the element that holds it. */
export function tooltip(content: string): string {
  return element("title", {}, [escaped(content)]);
}

/** A point, as a path has it. */
export function at([x, y]: Point): string {
  return `${rounded(x)} ${rounded(y)}`;
}

export function rounded(length: number): number {
  return Number(length.toFixed(1));
}

/** A self-contained document, on white. */
export function svgDocument(
  title: string,
  [width, height]: Point,
  parts: readonly string[],
): string {
  const size = { width: Math.ceil(width), height: Math.ceil(height) };
  const attributes = {
    xmlns: "http://www.w3.org/2000/svg",
    ...size,
    viewBox: `0 0 ${size.width} ${size.height}`,
    role: "img",
    "font-family": "sans-serif",
    "font-size": FONT_SIZE,
  };
  const lines = [tooltip(title), element("rect", { ...size, fill: "#fff" }), ...parts];
  return `${element("svg", attributes, [`\n${lines.join("\n")}\n`])}\n`;
}

/** Documents of `svgDocument`, one below the other, as one. */
export function stackedSvg(documents: readonly string[]): string {
  let [width, height] = [0, 0];
  const placed = documents.map((one) => {
    const top = height;
    const [, ownWidth, ownHeight] = /width="(\d+)" height="(\d+)"/.exec(one) as RegExpExecArray;
    width = Math.max(width, Number(ownWidth));
    height += Number(ownHeight);
    return one.replace("<svg ", `<svg y="${top}" `);
  });
  const titles = new Set(documents.map((one) => /<title>(.*?)<\/title>/s.exec(one)?.[1]));
  const viewBox = `0 0 ${width} ${height}`;
  const attributes = { xmlns: "http://www.w3.org/2000/svg", width, height, viewBox };
  return `${element("svg", attributes, [element("title", {}, [[...titles].join("; ")]), ...placed])}\n`;
}

export function widthOf(content: string): number {
  return LETTER_WIDTH * Array.from(content).length;
}

/** As much of `content` as fits in `room`. */
export function fitted(content: string, room: number): string {
  const letters = Array.from(content);
  const most = Math.max(1, Math.round(room / LETTER_WIDTH));
  return letters.length > most ? `${letters.slice(0, most - 1).join("")}…` : content;
}

/** With thousands set apart, and an exponent only where digits would be too many to read. */
export function numberText(value: number): string {
  const size = Math.abs(value);
  return size >= 1e16 || (size > 0 && size < 1e-6)
    ? String(Number(value.toPrecision(15)))
    : (value + 0).toLocaleString("en", {
        maximumSignificantDigits: Number.isInteger(value) ? 16 : 15,
      });
}

/** XML has no way at all to write control characters or half a surrogate pair. */
function escaped(content: string): string {
  return content
    .replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, "\ufffd")
    .replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
}
