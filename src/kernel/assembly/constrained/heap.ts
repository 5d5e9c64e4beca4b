import { List, record } from "./vector";

/** Indices by a key, least first. Of equal keys, the highest index comes first. */
@unmanaged
export class Heap {
  keys: List<f64>;
  items: List<i32>;

  static create(): Heap {
    const heap = record<Heap>();
    heap.keys = record<List<f64>>();
    heap.items = record<List<i32>>();
    return heap;
  }

  @inline get length(): i32 {
    return this.items.length;
  }

  clear(): void {
    this.keys.length = 0;
    this.items.length = 0;
  }

  push(key: f64, item: i32): void {
    let place = this.length;
    this.keys.push(key);
    this.items.push(item);
    while (place > 0 && !this.precedes((place - 1) >> 1, key, item)) {
      place = this.moveEntry(place, (place - 1) >> 1);
    }
    this.keys[place] = key;
    this.items[place] = item;
  }

  pop(): i32 {
    const first = this.items[0];
    const key = this.keys.pop();
    const item = this.items.pop();
    if (this.length === 0) return first;
    let place = 0;
    for (let child = 1; child < this.length; child = 2 * place + 1) {
      const hasSibling = child + 1 < this.length;
      if (hasSibling && this.precedes(child + 1, this.keys[child], this.items[child])) child++;
      if (!this.precedes(child, key, item)) break;
      place = this.moveEntry(place, child);
    }
    this.keys[place] = key;
    this.items[place] = item;
    return first;
  }

  @inline private precedes(place: i32, key: f64, item: i32): bool {
    return this.keys[place] < key || (this.keys[place] === key && this.items[place] > item);
  }

  @inline private moveEntry(to: i32, from: i32): i32 {
    this.keys[to] = this.keys[from];
    this.items[to] = this.items[from];
    return from;
  }
}
