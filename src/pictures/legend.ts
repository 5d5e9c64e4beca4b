import { element, fitted, type Point, text, widthOf } from "./svg";

/** A name, and a sample of what it stands for. */
export interface Key {
  readonly name: string;
  draw(centre: Point): string;
}

const [SAMPLE_WIDTH, SPACING, ROW_HEIGHT] = [24, 12, 20];

/** With more swatches, a legend would be larger than its picture. */
export const MOST_SWATCHES: number = 24;

export function swatch(name: string, fill: string): Key {
  return {
    name,
    draw: ([x, y]) => element("rect", { x: x - 4, y: y - 6, width: 12, height: 12, rx: 3, fill }),
  };
}

/** Keys in rows, from the corner given to `right`. */
export function legend(
  keys: readonly Key[],
  [left, top]: Point,
  right: number,
): { parts: string[]; bottom: number } {
  let [x, y] = [left, top];
  const parts = keys.map((key) => {
    const name = fitted(key.name, right - left - SAMPLE_WIDTH);
    const width = SAMPLE_WIDTH + widthOf(name);
    if (x > left && x + width > right) [x, y] = [left, y + ROW_HEIGHT];
    const part = key.draw([x + 9, y + 10]) + text(x + SAMPLE_WIDTH, y + 14, name);
    x += width + SPACING;
    return part;
  });
  return { parts, bottom: keys.length > 0 ? y + ROW_HEIGHT + 4 : top };
}
