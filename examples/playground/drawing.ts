/** A place in a picture that is 1200 wide and 800 high. */
export type Point = readonly [x: number, y: number];
export type Line = readonly [Point, Point];

export const WIDTH: number = 1200;
export const HEIGHT: number = 800;
export const COLOURS = {
  ink: "#1c2430",
  faint: "#d5dae2",
  blue: "#1f5fd0",
  amber: "#f0a500",
  red: "#d62839",
} as const;

export function drawLines(
  pen: CanvasRenderingContext2D,
  lines: readonly Line[],
  colour: string,
  width: number,
): void {
  pen.beginPath();
  for (const [from, to] of lines) {
    pen.moveTo(...from);
    pen.lineTo(...to);
  }
  pen.strokeStyle = colour;
  pen.lineWidth = width;
  pen.stroke();
}

export function drawDots(
  pen: CanvasRenderingContext2D,
  points: readonly Point[],
  colour: string,
  radius: number,
): void {
  pen.beginPath();
  for (const point of points) {
    pen.moveTo(...point);
    pen.arc(...point, radius, 0, 2 * Math.PI);
  }
  pen.fillStyle = colour;
  pen.fill();
}

/** A square for each value, in reading order, and blue where it is positive. */
export function drawSquares(pen: CanvasRenderingContext2D, values: ArrayLike<number>): void {
  const columns = Math.ceil(Math.sqrt((values.length * WIDTH) / HEIGHT));
  const side = Math.min(WIDTH / columns, HEIGHT / Math.ceil(values.length / columns));
  for (let i = 0; i < values.length; i++) {
    pen.fillStyle = values[i] > 0 ? COLOURS.blue : COLOURS.faint;
    pen.fillRect((i % columns) * side, Math.floor(i / columns) * side, 0.9 * side, 0.9 * side);
  }
}
