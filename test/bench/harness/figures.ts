export function mean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}

export function decimal(value: number, places = 0): string {
  return value
    .toLocaleString("en-US", { minimumFractionDigits: places, maximumFractionDigits: places })
    .replace("-", "−");
}

/** Three significant digits, or all the whole ones. */
export function rounded(value: number): string {
  if (Math.abs(value) >= 100) return decimal(value);
  return value.toLocaleString("en-US", { maximumSignificantDigits: 3 }).replace("-", "−");
}

export function duration(ms: number): string {
  return Math.abs(ms) < 1000 ? `${rounded(ms)} ms` : `${rounded(ms / 1000)} s`;
}

export function megabytes(bytes: number): string {
  return `${decimal(bytes / 1e6)} MB`;
}

export function percent(share: number): string {
  return `${decimal(100 * share, 4)}%`;
}

/** As in "7/10". */
export function tally<Item>(items: readonly Item[], counts: (item: Item) => boolean): string {
  return `${items.filter(counts).length}/${items.length}`;
}

export function plural(count: number, noun: string): string {
  return `${decimal(count)} ${noun}${count === 1 ? "" : "s"}`;
}
