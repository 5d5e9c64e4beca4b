import { Model, max } from "icd2s";
import { edges, places } from "./data/masts";

export const model = new Model();
const colours = model.integers("mast", places.length, 1, 12);

for (const [a, b] of edges) {
  model.require(colours[a].differsFrom(colours[b]));
}
model.minimize(max(colours));
