import { NONE } from "../../constants";
import { checkedIndex } from "../bounds";
import { allocate } from "./host";

/** An array that is only an address, with no length. Only the checked build checks an index. */
@unmanaged
export class Vector<T> {
  @inline @operator("[]") at(index: i32): T {
    if (!ASC_NO_ASSERT) checkedIndex<T>(changetype<usize>(this), index);
    return load<T>(changetype<usize>(this) + <usize>index * sizeof<T>());
  }

  @inline @operator("[]=") put(index: i32, value: T): void {
    if (!ASC_NO_ASSERT) checkedIndex<T>(changetype<usize>(this), index);
    store<T>(changetype<usize>(this) + <usize>index * sizeof<T>(), value);
  }

  /** The vector from `index` on, which may be empty. */
  @inline from(index: i32): Vector<T> {
    if (!ASC_NO_ASSERT) checkedIndex<T>(changetype<usize>(this), index, 0);
    return changetype<Vector<T>>(changetype<usize>(this) + <usize>index * sizeof<T>());
  }

  fill(value: T, length: i32): Vector<T> {
    for (let i = 0; i < length; i++) this[i] = value;
    return this;
  }

  copy(source: Vector<T>, length: i32): Vector<T> {
    for (let i = 0; i < length; i++) this[i] = source[i];
    return this;
  }
}

export type Reals = Vector<f64>;
export type Indices = Vector<i32>;
export type Flags = Vector<bool>;

/** A vector that is not initialised. */
export function vector<T>(length: i32): Vector<T> {
  return changetype<Vector<T>>(allocate(<usize>length * sizeof<T>()));
}

/** A record whose fields are all 0. */
export function record<T>(): T {
  return changetype<T>(vector<u8>(<i32>offsetof<T>()).fill(0, <i32>offsetof<T>()));
}

/** A stack that grows as needed. */
@unmanaged
export class List<T> {
  items: Vector<T>;
  length: i32;
  capacity: i32;

  @inline @operator("[]") at(index: i32): T {
    if (!ASC_NO_ASSERT) assert(index < this.length);
    return this.items[index];
  }

  @inline @operator("[]=") put(index: i32, value: T): void {
    if (!ASC_NO_ASSERT) assert(index < this.length);
    this.items[index] = value;
  }

  @inline push(value: T): void {
    if (this.length === this.capacity) this.grow();
    this.items[this.length++] = value;
  }

  @inline pop(): T {
    return this.items[--this.length];
  }

  private grow(): void {
    this.capacity = 2 * this.capacity + 256;
    this.items = vector<T>(this.capacity).copy(this.items, this.length);
  }
}

/** A set of indices with constant-time insertion, removal and sampling. */
@unmanaged
export class IndexSet {
  members: Indices;
  places: Indices;
  count: i32;

  static create(capacity: i32): IndexSet {
    const set = record<IndexSet>();
    set.members = vector<i32>(capacity);
    set.places = vector<i32>(capacity).fill(NONE, capacity);
    return set;
  }

  @inline add(index: i32): void {
    if (this.places[index] !== NONE) return;
    this.places[index] = this.count;
    this.members[this.count++] = index;
  }

  @inline remove(index: i32): void {
    const place = this.places[index];
    if (place === NONE) return;
    const last = this.members[--this.count];
    this.members[place] = last;
    this.places[last] = place;
    this.places[index] = NONE;
  }

  clear(): void {
    while (this.count > 0) this.places[this.members[--this.count]] = NONE;
  }
}
