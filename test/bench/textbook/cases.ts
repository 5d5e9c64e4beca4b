import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { IsingModel, type Model, type QuboMatrix } from "../../../src";
import * as models from "../../support/textbook-models";
import * as files from "./files";

export type Kind =
  "colouring" | "tsp" | "qap" | "jobshop" | "cvrp" | "vrptw" | "chimera" | "xorsat";

export interface Case {
  readonly name: string;
  readonly kind: Kind;
  readonly path: string;
  /** The best published cost, or count of colours. */
  readonly value: number;
  /** What a run's cost is compared with. */
  readonly target: number;
  readonly model?: () => Model;
  readonly matrix?: (seed: number) => QuboMatrix | IsingModel;
}

/** The most cities, items and stops. */
const LARGEST = { tsp: 150, qap: 60, cvrp: 130 };
/** The published energies of the droplets come from couplings with more digits. */
const ENERGY_ROUNDING = 0.002;

function spinGlass(path: string): IsingModel {
  const terms = files.readSpinTerms(path);
  const fields = new Float64Array(1 + Math.max(...terms.map(([i, j]) => Math.max(i, j))));
  for (const [i, j, weight] of terms) if (i === j) fields[i] += weight;
  return IsingModel.from({ h: fields, couplings: terms.filter(([i, j]) => i !== j) });
}

const FORMS: Record<string, (path: string, value: number) => Partial<Case> | false> = {
  colouring: (path, colours) => ({
    target: 0,
    model: () => models.colouringModel(files.readGraph(path), colours),
    matrix: (seed) => models.colouringMatrix(files.readGraph(path), colours, seed),
  }),
  tsp: (path) =>
    files.readDistances(path).length <= LARGEST.tsp && {
      model: () => models.tourModel(files.readDistances(path)),
      matrix: (seed) => models.tourMatrix(files.readDistances(path), seed),
    },
  qap: (path) =>
    files.readAssignment(path)[0].length <= LARGEST.qap && {
      model: () => models.assignmentModel(...files.readAssignment(path)),
      matrix: (seed) => models.assignmentMatrix(...files.readAssignment(path), seed),
    },
  jobshop: (path) => ({ model: () => models.jobShopModel(files.readJobs(path)) }),
  cvrp: (path) =>
    files.readDistances(path).length <= LARGEST.cvrp && {
      model: () => models.routingModel(files.readDeliveries(path)),
    },
  vrptw: (path, value) => ({
    target: Math.round(10 * value),
    model: () => models.routingModel(files.readDeliveriesWithWindows(path)),
  }),
  droplets: (path, value) => ({
    kind: "chimera",
    target: value + ENERGY_ROUNDING,
    matrix: () => spinGlass(path),
  }),
  j124: (path) => ({ kind: "chimera", matrix: () => spinGlass(path) }),
  xorsat: (path) => ({ matrix: () => spinGlass(path) }),
};

/** What a folder's best-known.json lists, of the kinds that are known here. */
export function casesIn(folder: string): Case[] {
  return JSON.parse(readFileSync(join(folder, "best-known.json"), "utf8")).flatMap(
    ({ file, value }) => {
      const [kind] = file.split("/");
      const path = join(folder, file);
      const forms = FORMS[kind]?.(path, value);
      const stem = basename(file).replace(/\.[a-z]+(\.gz)?$/, "");
      const name = /^\d+$/.test(stem) ? `${kind}/${stem}` : stem;
      return forms ? [{ name, kind, path, value, target: value, ...forms }] : [];
    },
  );
}
