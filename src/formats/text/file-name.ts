/** In lower case, and without a `.gz` after it. */
export function extensionOf(file: string | undefined): string {
  return /\.(\w+)$/.exec((file ?? "").toLowerCase().replace(/\.gz$/, ""))?.[1] ?? "";
}
