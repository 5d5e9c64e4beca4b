import { IsingModel } from "icd2s";
import { couplings, size } from "./data/glass";

// Each coupling [i, j, J] adds J·s[i]·s[j] to the energy.
const h = new Float64Array(size);
export const matrix = IsingModel.from({ h, couplings });
