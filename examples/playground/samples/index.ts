/// <reference types="vite/client" />
// Each sample's file is imported twice: to run it, and as the text that the page shows.
import type { Choice, Edge } from "icd2s";
import { choiceTableOf, scheduleDrawer, tableDrawer } from "../../../src/pictures/model-pictures";
import {
  colouringPicture,
  cutPicture,
  modelPicture,
  routesPicture,
} from "../../../src/pictures/picture-of";
import type { Puzzle } from "../puzzle";
import { model as colouring } from "./colouring";
import colouringCode from "./colouring?raw";
import * as glass from "./data/glass";
import * as masts from "./data/masts";
import * as mesh from "./data/mesh";
import * as town from "./data/town";
import * as ward from "./data/ward";
import { model as deliveries } from "./deliveries";
import deliveriesCode from "./deliveries?raw";
import { model as jobShop } from "./job-shop";
import jobShopCode from "./job-shop?raw";
import { matrix as cut } from "./max-cut";
import cutCode from "./max-cut?raw";
import { model as roster } from "./roster";
import rosterCode from "./roster?raw";
import { matrix as spinGlass } from "./spin-glass";
import spinGlassCode from "./spin-glass?raw";

export const SAMPLES: ReadonlyMap<string, Puzzle> = new Map<string, Puzzle>([
  [
    "Deliveries",
    {
      problem: { model: deliveries },
      measure: "Distance",
      caption: `Up to nine vans, of 100 parcels each, serve ${town.customers.length} customers from one depot. Drive as little as possible.`,
      code: deliveriesCode,
      picture: routesPicture(deliveries, new Map(town.places.entries()), 0),
    },
  ],
  [
    "Job shop",
    {
      problem: { model: jobShop },
      measure: "Finish time",
      caption:
        "Fifteen jobs each visit ten machines in their own order, and a machine does one task at a time. Finish as early as possible.",
      code: jobShopCode,
      picture: modelPicture(scheduleDrawer(jobShop)),
    },
  ],
  [
    "Roster",
    {
      problem: { model: roster },
      measure: "Wishes refused",
      caption:
        "Twelve nurses cover four weeks. Each has at least nine days off, at most four shifts in a row, and no day shift after a night. Grant as many wishes for a day off as possible.",
      code: rosterCode,
      picture: modelPicture(
        tableDrawer(choiceTableOf(roster) as Choice[][], {
          rows: ward.nurses,
          columns: ward.days.map((day) => `${day + 1}`),
          blank: "off",
        }),
      ),
    },
  ],
  [
    "Colouring",
    {
      problem: { model: colouring },
      measure: "Colours",
      caption: `Of ${masts.places.length} radio masts, any two that are joined need different channels. Use as few as possible.`,
      code: colouringCode,
      picture: colouringPicture(colouring, { ...masts, size: masts.places.length }),
    },
  ],
  [
    "Max-cut",
    {
      problem: { matrix: cut, sense: "max" },
      measure: "Edges cut",
      caption: `A QUBO: split ${cut.size} nodes into two sides, so that as many edges as possible cross. The red edges do not.`,
      code: cutCode,
      picture: cutPicture({ ...mesh, size: cut.size }, true),
    },
  ],
  [
    "Spin glass",
    {
      problem: { matrix: spinGlass },
      measure: "Energy",
      caption: `An Ising model of ${glass.size} spins, all coupled. The lines join those that would rather differ, and are red where they agree. Find the ground state, and prove it.`,
      code: spinGlassCode,
      picture: cutPicture(
        {
          size: glass.size,
          edges: glass.couplings.flatMap(([i, j, weight]): Edge[] => (weight > 0 ? [[i, j]] : [])),
        },
        true,
      ),
    },
  ],
]);
