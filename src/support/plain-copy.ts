/** A deep copy of arrays and plain objects. Not every host has `structuredClone`. */
export function plainCopy<Data>(data: Data): Data {
  if (typeof data !== "object" || data === null) return data;
  if (Array.isArray(data)) return data.map(plainCopy) as Data;
  return Object.fromEntries(
    Object.entries(data).map(([key, value]) => [key, plainCopy(value)]),
  ) as Data;
}
