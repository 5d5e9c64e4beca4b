// Models that are mostly reals, drawn from a seed.
import { Model, sum } from "../../src";
import { range } from "./models";
import { drawing } from "./random-cases";

/**
 * Items share a machine's time, for making them and for set-ups. Overtime is dear, so a plan always
 * exists. With `levels`, each item is also made of one of the level below.
 */
export function lotSizing({ items, periods, seed, load = 0.85, levels = 1 }) {
  const { between, chance } = drawing(seed);
  const model = new Model();
  const made = model.reals("made", [items, periods], 0, Infinity);
  const stock = model.reals("stock", [items, periods], 0, Infinity);
  const isSetUp = model.binaries("set-up", [items, periods]);
  const overtime = model.reals("overtime", [periods], 0, Infinity);
  const width = items / levels;
  const demand = range(width).map(() =>
    range(periods).map((t) => (t < 3 && chance(0.4) ? 0 : between(20, 180))),
  );
  const setUpTime = range(items).map(() => between(10, 50));
  const costs = overtime.map((hours) => hours.times(30));
  for (const i of range(items)) {
    const [holding, setUp] = [between(1, 5), between(200, 1000)];
    for (const t of range(periods)) {
      const used = i < width ? demand[i][t] : made[i - width][t];
      const later = demand[i % width].slice(t).reduce((total, own) => total + own);
      const balance = made[i][t].plus(t > 0 ? stock[i][t - 1] : 0).minus(stock[i][t]);
      model.constrain(`balance ${i} ${t}`, balance.minus(used), { equals: 0 });
      model.constrain(`set-up ${i} ${t}`, made[i][t].minus(isSetUp[i][t].times(later)), {
        atMost: 0,
      });
      costs.push(stock[i][t].times(holding), isSetUp[i][t].times(setUp));
    }
  }
  for (const t of range(periods)) {
    const hours = sum(range(items).map((i) => made[i][t].plus(isSetUp[i][t].times(setUpTime[i]))));
    model.constrain(`capacity ${t}`, hours.minus(overtime[t]), {
      atMost: Math.round((115 * items) / load),
    });
  }
  return model.minimize(sum(costs));
}

/** Power units with least outputs, ramps, least times up and down, and a reserve. Fuel may be quadratic. */
export function unitCommitment({ units, hours, seed, isQuadratic = false }) {
  const { between } = drawing(seed);
  const model = new Model();
  const isOn = model.binaries("on", [units, hours]);
  const starts = model.reals("start", [units, hours], 0, 1);
  const power = model.reals("power", [units, hours], 0, Infinity);
  const bought = model.reals("bought", [hours], 0, Infinity);
  const most = range(units).map(() => between(50, 450));
  const costs = bought.map((own) => own.times(300));
  for (const u of range(units)) {
    const least = Math.round((most[u] * between(25, 50)) / 100);
    const [ramp, stay] = [Math.round((most[u] * between(15, 40)) / 100), between(2, 8)];
    const [fuel, idle, start] = [between(150, 300) / 10, between(2, 6), between(5, 25)];
    const curve = between(2, 20) / 1000;
    for (const t of range(hours)) {
      const [on, own] = [isOn[u][t], power[u][t]];
      model.require(own.atMost(on.times(most[u]))).require(own.atLeast(on.times(least)));
      costs.push(own.times(fuel), on.times(idle * most[u]), starts[u][t].times(start * most[u]));
      if (isQuadratic) costs.push(own.times(own).times(curve));
      if (t === 0) continue;
      const [before, wasOn] = [power[u][t - 1], isOn[u][t - 1]];
      const recent = sum(starts[u].slice(Math.max(0, t - stay + 1), t + 1));
      model.require(starts[u][t].atLeast(on.minus(wasOn))).require(recent.atMost(on));
      model.require(recent.plus(isOn[u][Math.max(0, t - stay)]).atMost(1));
      model.require(
        own
          .minus(before)
          .plus(wasOn.times(least))
          .atMost(ramp + least),
      );
      model.require(
        before
          .minus(own)
          .plus(on.times(least))
          .atMost(ramp + least),
      );
    }
  }
  const capacity = most.reduce((total, own) => total + own);
  for (const t of range(hours)) {
    const share = 0.58 - 0.24 * Math.cos((Math.PI * t) / 12) + between(-5, 5) / 100;
    const demand = Math.round(capacity * share);
    const ready = sum(range(units).map((u) => isOn[u][t].times(most[u]))).plus(bought[t]);
    model.require(sum([bought[t], ...power.map((own) => own[t])]).equals(demand));
    model.require(ready.atLeast(Math.round(1.1 * demand)));
  }
  return model.minimize(sum(costs));
}

/** Each nurse works one shift a day at most, and `most` in all. Each shift needs `need` of them. */
export function roster({ nurses, days, most, need, top = 1 }) {
  const model = new Model();
  const works = model.integers("works", [nurses, days, 3], 0, top);
  for (const [n, own] of works.entries()) {
    model.constrain(`load ${n}`, sum(own.flat()), { atMost: most });
    for (const d of range(days)) {
      model.constrain(`one shift ${n} ${d}`, sum(own[d]), { atMost: 1 });
      if (d > 0) model.constrain(`rest ${n} ${d}`, own[d - 1][2].plus(own[d][0]), { atMost: 1 });
    }
  }
  for (const d of range(days)) {
    for (const s of range(3))
      model.constrain(`cover ${d} ${s}`, sum(works.map((own) => own[d][s])), { atLeast: need });
  }
  return model.minimize(sum(works.flat(2).map((one, k) => one.times(1 + ((7 * k) % 5)))));
}
