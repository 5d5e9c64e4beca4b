import { legend, MOST_SWATCHES, swatch } from "./legend";
import { colourOf, element, fitted, INK, svgDocument, text, tooltip, widthOf } from "./svg";

/** A table in which each cell takes one of a few options, as a roster does. */
export interface Grid {
  readonly rows: readonly string[];
  readonly columns: readonly string[];
  readonly options: readonly string[];
  /** The option that is drawn as an empty cell. */
  readonly blank?: string;
  /** By row and column. Absent before there is a solution. */
  readonly cells?: readonly (readonly string[])[];
}

const TOP = 22;
/** Narrower cells have no room for a letter. */
const LETTERS_FROM = 15;

export function gridSvg({ rows, columns, options, blank, cells }: Grid, width: number): string {
  const longest = (names: readonly string[]): number =>
    names.reduce((most, name) => Math.max(most, widthOf(name)), 0);
  const left = Math.min(longest(rows), width / 4) + 10;
  const across = Math.min(60, (width - left - 4) / columns.length);
  const down = Math.max(15, Math.min(30, 1.25 * across));
  const gap = across < LETTERS_FROM ? Math.min(1, across / 4) : 2;
  const painted = options.filter((option) => option !== blank);
  const colours = new Map(painted.map((option, k) => [option, colourOf(k)]));
  const centred = { "text-anchor": "middle" };

  const every = Math.ceil((longest(columns) + 4) / across);
  const headings = columns.flatMap((name, j) =>
    j % every === 0
      ? [text(left + (j + 0.5) * across, 14, name, { ...centred, fill: INK.soft })]
      : [],
  );
  const body = rows.flatMap((row, i) => {
    const [y, baseline] = [TOP + i * down, TOP + (i + 0.5) * down + 3];
    const squares = columns.map((column, j) => {
      const option = cells?.[i][j];
      const fill = option === undefined ? undefined : colours.get(option);
      const place = {
        x: left + j * across,
        y,
        width: across - gap,
        height: down - gap,
        rx: gap * 1.5,
      };
      const about = option === undefined ? [] : [tooltip(`${row}, ${column}: ${option}`)];
      const square = element("rect", { ...place, fill: fill ?? "#eef1f5" }, about);
      if (!fill || across < LETTERS_FROM) return square;
      const initial = Array.from(option as string)[0]?.toUpperCase() ?? "";
      const ink = { ...centred, fill: "#fff", "font-weight": "bold", "pointer-events": "none" };
      return square + text(place.x + place.width / 2, baseline, initial, ink);
    });
    return [text(left - 8, baseline, fitted(row, left - 10), { "text-anchor": "end" }), ...squares];
  });
  const keys = (options.length > MOST_SWATCHES ? [] : options).map((option) =>
    swatch(option, colours.get(option) ?? INK.rule),
  );
  const key = legend(keys, [width < 500 ? 0 : left - 5, TOP + rows.length * down + 8], width);
  const title = `A grid of ${rows.length} rows and ${columns.length} columns`;
  return svgDocument(title, [width, key.bottom], [...headings, ...body, ...key.parts]);
}
