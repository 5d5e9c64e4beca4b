import { NONE } from "../../constants";
import { RowRoles } from "../constrained/compound-move";
import { Program } from "../constrained/program";
import { Flags, IndexSet, Indices, List, record, Vector, vector } from "../constrained/vector";
import { PartSearch } from "./part-search";

/** While the rest counts, this many settled groups are looked at in each step too. */
const EXTRA_GROUPS: i32 = 4;

/** Groups that each take one option, with costs for pairs of options. search/parts/choices.ts writes it. */
@unmanaged
export class Choices {
  /** The cost of two options that a row forbids together. Other costs of an option stay below half of it. */
  clashCost: f64;
  groupCount: i32;
  /** Each group's options are padded to a multiple of four, with no variable and an infinite cost. */
  firstOption: Indices;
  groupOf: Indices;
  variable: Indices;
  cost: Vector<f32>;
  /** A group whose option costs no more than this cannot gain by a move. */
  leastCost: Vector<f32>;
  /** The options of other groups that cost more together with each. */
  firstLink: Indices;
  linkedOption: Indices;
  linkCost: Vector<f32>;
}

/** Tabu search that moves the groups whose options clash (Galinier and Hao, 1999). */
@unmanaged
export class ChoiceSearch extends PartSearch {
  choices: Choices;
  /** Each group's option: now, and in `value`. */
  chosen: Indices;
  assigned: Indices;
  isChosen: Flags;
  /** What each option would cost beside the other groups' choices. */
  load: Vector<f32>;
  tabuUntil: Indices;
  unsettled: IndexSet;
  /** The best moves so far in a scan, and their change in the price. */
  ties: List<i32>;
  least: f32;
  price: f64;
  /** Whether the state is this round's best, and has not been copied yet. */
  isUnsaved: bool;
  clock: i32;
  /** The tenure for each unsettled group. */
  tenureFactor: f64;

  static create(choices: Choices, rest: Program, roles: RowRoles): ChoiceSearch {
    const search = record<ChoiceSearch>();
    const groups = choices.groupCount;
    const options = choices.firstOption[groups];
    search.reserveRest(rest, roles);
    search.choices = choices;
    search.chosen = vector<i32>(groups);
    search.roundBest = vector<i32>(groups);
    search.assigned = vector<i32>(groups);
    search.isChosen = vector<bool>(options);
    search.load = vector<f32>(options);
    search.tabuUntil = vector<i32>(options);
    search.unsettled = IndexSet.create(groups);
    search.ties = record<List<i32>>();
    return search;
  }

  /** Starts a round from the options in `roundBest`. */
  begin(tenureFactor: f64): void {
    const choices = this.choices;
    const groups = choices.groupCount;
    const options = choices.firstOption[groups];
    this.tenureFactor = tenureFactor;
    this.clock = 0;
    this.price = 0;
    this.unsettled.clear();
    this.load.copy(choices.cost, options);
    this.tabuUntil.fill(0, options);
    this.isChosen.fill(false, options);
    for (let group = 0; group < groups; group++) this.enter(this.roundBest[group]);
    for (let option = 0; option < options; option++) {
      const j = choices.variable[option];
      if (j !== NONE) this.assign(j, <f64>this.isChosen[option]);
    }
    this.assigned.copy(this.chosen, groups);
    this.record();
    this.roundPrice = this.price + this.restPrice;
    this.isUnsaved = false;
    this.work += <f64>(4 * options);
  }

  /** Returns false once the round has made `moves` moves, or nothing is left to gain. */
  advance(workLimit: f64, moves: i32): bool {
    let hasMore = true;
    while (this.work < workLimit && hasMore) {
      this.step();
      hasMore = this.clock < moves && !this.isSettled;
    }
    if (this.isUnsaved) this.saveRound();
    return hasMore;
  }

  /** Whether nothing is left to gain. */
  @inline get isSettled(): bool {
    const restMayGain = this.countsRest && (this.hasRestCost || this.currentExcess > 0);
    return this.unsettled.count === 0 && !restMayGain;
  }

  private step(): void {
    const unsettled = this.unsettled;
    this.clock++;
    this.moves += 1;
    this.work += 60;
    this.ties.length = 0;
    this.least = f32.MAX_VALUE;
    for (let k = 0; k < unsettled.count; k++) this.scan(unsettled.members[k]);
    for (let k = 0; k < EXTRA_GROUPS && this.countsRest; k++)
      this.scan(this.below(this.choices.groupCount));
    if (this.ties.length === 0) return;
    // Copying waits until the descent ends, as a large problem has a new best at each step of it.
    if (this.isUnsaved && this.least >= 0) this.saveRound();
    const option = this.ties[this.below(this.ties.length)];
    const old = this.chosen[this.choices.groupOf[option]];
    this.leave(old);
    this.enter(option);
    const tenure = this.below(10) + <i32>(this.tenureFactor * <f64>unsettled.count);
    this.tabuUntil[old] = this.clock + 1 + tenure;
    if (this.countsRest) this.record();
    this.adaptPenalty();
    if (this.price + this.restPrice > this.roundPrice) return;
    this.roundPrice = this.price + this.restPrice;
    this.isUnsaved = true;
  }

  private saveRound(): void {
    this.roundBest.copy(this.chosen, this.choices.groupCount);
    this.work += <f64>(this.choices.groupCount >> 1);
    this.isUnsaved = false;
    if (this.needsRecord(this.price)) this.record();
  }

  @inline private scan(group: i32): void {
    const from = this.choices.firstOption[group];
    const end = this.choices.firstOption[group + 1];
    const load = this.load;
    const own = load[this.chosen[group]];
    const relief = <f32>this.largestRelief;
    // A tabu move is allowed if it leads to this round's best.
    const aspiration = f32x4.splat(own + <f32>(this.roundPrice - this.restPrice - this.price));
    const clock = i32x4.splat(this.clock);
    for (let first = from; first < end; first += 4) {
      const loads = v128.load(changetype<usize>(load.from(first)));
      const isFree = i32x4.le_s(v128.load(changetype<usize>(this.tabuUntil.from(first))), clock);
      const isAllowed = v128.or(isFree, f32x4.lt(loads, aspiration));
      const isGood = f32x4.le(loads, f32x4.splat(own + this.least + relief));
      for (let lanes = i32x4.bitmask(v128.and(isAllowed, isGood)); lanes; lanes &= lanes - 1)
        this.consider(first + ctz(lanes), own);
    }
    this.work += <f64>(8 + ((end - from) >> 1));
  }

  @inline private consider(option: i32, own: f32): void {
    let change = this.load[option] - own;
    if (this.isChosen[option] || change === <f32>Infinity) return;
    if (this.countsRest) change += <f32>this.priceInRest(option);
    if (change > this.least) return;
    if (change < this.least) this.ties.length = 0;
    this.least = change;
    this.ties.push(option);
    this.work += 8;
  }

  private priceInRest(option: i32): f64 {
    const variable = this.choices.variable;
    this.assign(variable[this.chosen[this.choices.groupOf[option]]], 0);
    this.assign(variable[option], 1);
    return this.priceTrial();
  }

  private enter(option: i32): void {
    this.chosen[this.choices.groupOf[option]] = option;
    this.isChosen[option] = true;
    this.tabuUntil[option] = i32.MAX_VALUE;
    this.price += <f64>this.load[option];
    this.addLinks(option, 1);
    this.classify(option);
  }

  private leave(option: i32): void {
    this.isChosen[option] = false;
    this.price -= <f64>this.load[option];
    this.addLinks(option, -1);
  }

  private addLinks(option: i32, sign: f32): void {
    const choices = this.choices;
    const linkedOption = choices.linkedOption;
    const linkCost = choices.linkCost;
    const load = this.load;
    const isChosen = this.isChosen;
    const from = choices.firstLink[option];
    const end = choices.firstLink[option + 1];
    for (let link = from; link < end; link++) {
      const other = linkedOption[link];
      load[other] += sign * linkCost[link];
      if (isChosen[other]) this.classify(other);
    }
    this.work += <f64>(20 + 2 * (end - from));
  }

  @inline private classify(option: i32): void {
    const group = this.choices.groupOf[option];
    if (this.load[option] > this.choices.leastCost[group]) this.unsettled.add(group);
    else this.unsettled.remove(group);
  }

  private record(): void {
    const choices = this.choices;
    for (let group = 0; group < choices.groupCount; group++) {
      if (this.assigned[group] === this.chosen[group]) continue;
      this.assign(choices.variable[this.assigned[group]], 0);
      this.assign(choices.variable[this.chosen[group]], 1);
      this.assigned[group] = this.chosen[group];
    }
    this.work += <f64>choices.groupCount;
    this.arrive(this.price, this.hasClash());
  }

  private hasClash(): bool {
    const choices = this.choices;
    for (let k = 0; k < this.unsettled.count; k++) {
      const group = this.unsettled.members[k];
      if (2 * <f64>this.load[this.chosen[group]] > choices.clashCost) return true;
    }
    return false;
  }
}
