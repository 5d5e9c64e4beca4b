import { NONE } from "../../constants";
import { Indices, Reals, record, vector } from "../constrained/vector";

const RESCALE_FROM: f64 = 1e100;

/** A heap of variables, with the one that took part in the most recent conflicts on top. */
@unmanaged
export class VariableOrder {
  activity: Reals;
  heap: Indices;
  places: Indices;
  count: i32;
  size: i32;
  increment: f64;

  static create(size: i32): VariableOrder {
    const order = record<VariableOrder>();
    order.activity = vector<f64>(size);
    order.heap = vector<i32>(size);
    order.places = vector<i32>(size);
    return order;
  }

  clear(size: i32): void {
    this.size = size;
    this.count = 0;
    this.increment = 1;
    this.places.fill(NONE, size);
  }

  @inline insert(j: i32): void {
    if (this.places[j] === NONE) this.siftUp(j, this.count++);
  }

  bump(j: i32): void {
    this.activity[j] += this.increment;
    if (this.places[j] !== NONE) this.siftUp(j, this.places[j]);
  }

  /** Makes all bumps so far count less, by this factor. */
  decay(factor: f64): void {
    this.increment /= factor;
    if (this.increment < RESCALE_FROM) return;
    for (let j = 0; j < this.size; j++) this.activity[j] /= RESCALE_FROM;
    this.increment /= RESCALE_FROM;
  }

  removeTop(): void {
    const heap = this.heap;
    const activity = this.activity;
    this.places[heap[0]] = NONE;
    const j = heap[--this.count];
    if (this.count === 0) return;
    let place = 0;
    for (let child = 1; child < this.count; child = 2 * place + 1) {
      if (child + 1 < this.count) child += <i32>(activity[heap[child + 1]] > activity[heap[child]]);
      if (activity[heap[child]] <= activity[j]) break;
      this.put(heap[child], place);
      place = child;
    }
    this.put(j, place);
  }

  private siftUp(j: i32, from: i32): void {
    let place = from;
    while (place > 0 && this.activity[this.heap[(place - 1) >> 1]] < this.activity[j]) {
      this.put(this.heap[(place - 1) >> 1], place);
      place = (place - 1) >> 1;
    }
    this.put(j, place);
  }

  @inline private put(j: i32, place: i32): void {
    this.heap[place] = j;
    this.places[j] = place;
  }
}
