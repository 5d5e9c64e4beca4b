import type { Steps } from "../support/steps";
import type { Address } from "./address";
import type { Arena, ArrayType } from "./arena";

type Storage = "i32" | "u32" | "u64" | "f32" | "f64";

/** Where the compiler put the fields of one of the kernel's classes. */
export interface Layout<Fields, Reference> {
  readonly bytes: number;
  readonly fields: Record<keyof Fields, { readonly offset: number; readonly storage: Storage }>;
  /** Never set. It only ties the layout to its type of handle. */
  readonly handle?: Reference;
}

/** An object of the kernel, whose fields are read and written by name. */
export class KernelRecord<Fields, Reference extends number> {
  readonly handle: Reference;
  readonly #fields: Layout<Fields, Reference>["fields"];
  readonly #view: DataView;

  constructor(arena: Arena, layout: Layout<Fields, Reference>, handle: NoInfer<Reference>) {
    this.handle = handle;
    this.#fields = layout.fields;
    this.#view = new DataView(arena.handle.memory.buffer, handle >>> 0, layout.bytes);
  }

  /** A new record, which is not initialised until `write`. */
  static allocate<Fields, Reference extends number>(
    arena: Arena,
    layout: Layout<Fields, Reference>,
  ): KernelRecord<Fields, Reference> {
    const { byteOffset } = arena.allocate<Uint8Array>(Uint8Array, layout.bytes);
    return new KernelRecord(arena, layout, byteOffset as Reference);
  }

  /** Takes every field, so that one added to the kernel's class cannot be forgotten here. */
  write(values: Fields): void {
    for (const name in this.#fields) this.set(name, values[name]);
  }

  get<Name extends keyof Fields>(name: Name): Fields[Name] {
    const { offset, storage } = this.#fields[name];
    return load(this.#view, offset, storage) as Fields[Name];
  }

  set<Name extends keyof Fields>(name: Name, value: Fields[Name]): void {
    const { offset, storage } = this.#fields[name];
    store(this.#view, offset, storage, value as number | bigint);
  }
}

type NumberArray = Float64Array | Float32Array | Int32Array;

/** A record's fields, with arrays in place of their addresses. */
export type Contents<Fields> = {
  readonly [Name in keyof Fields]: Fields[Name] extends Address<infer Values>
    ? Values
    : Fields[Name];
};

/** Makes a record, with a copy of each array. */
export function* placeRecord<Fields, Reference extends number>(
  arena: Arena,
  layout: Layout<Fields, Reference>,
  contents: { readonly [Name in keyof Fields]: NoInfer<Contents<Fields>[Name] | Fields[Name]> },
): Steps<Reference> {
  const record = KernelRecord.allocate(arena, layout);
  for (const name in layout.fields) {
    const value = contents[name];
    const stored = typeof value === "object" ? yield* place(arena, value as NumberArray) : value;
    record.set(name, stored as Fields[typeof name]);
  }
  return record.handle;
}

/** An array this long is copied in a step of its own. */
const LONG_ARRAY = 2 ** 14;

function* place(arena: Arena, values: NumberArray): Steps<number> {
  const copy = arena.allocate(values.constructor as ArrayType<NumberArray>, values.length);
  copy.set(values);
  if (values.length >= LONG_ARRAY) yield;
  return copy.byteOffset;
}

const LITTLE_ENDIAN = true;

function load(view: DataView, offset: number, storage: Storage): number | bigint {
  if (storage === "i32") return view.getInt32(offset, LITTLE_ENDIAN);
  if (storage === "u32") return view.getUint32(offset, LITTLE_ENDIAN);
  if (storage === "u64") return view.getBigUint64(offset, LITTLE_ENDIAN);
  if (storage === "f32") return view.getFloat32(offset, LITTLE_ENDIAN);
  return view.getFloat64(offset, LITTLE_ENDIAN);
}

function store(view: DataView, offset: number, storage: Storage, value: number | bigint): void {
  if (typeof value === "bigint") view.setBigUint64(offset, value, LITTLE_ENDIAN);
  else if (storage === "f64") view.setFloat64(offset, value, LITTLE_ENDIAN);
  else if (storage === "f32") view.setFloat32(offset, value, LITTLE_ENDIAN);
  else view.setUint32(offset, value, LITTLE_ENDIAN);
}
