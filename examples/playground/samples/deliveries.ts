import { Model, sum } from "icd2s";
import { customers, distance, parcels } from "./data/town";

export const model = new Model();
const vans = model.lists("van", customers, 9);

for (const van of vans) model.require(van.total(parcels).atMost(100));

const trips = vans.map((van) => van.travel(distance, { depot: 0 }));
model.minimize(sum(trips));
