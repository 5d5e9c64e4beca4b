import { QuboError } from "../support/errors";
import { inSlices, type Steps } from "../support/steps";
import type { Address } from "./address";
import type { BoundsExports, KernelExports } from "./bindings.generated";

export interface ArrayType<Values> {
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBufferLike, address: number, length: number): Values;
}

const PAGE_BYTES = 65_536;
const MAX_PAGES = 65_536;
/** Allocations are whole cache lines, so two threads never write to the same one. */
const LINE_BYTES = 64;
const FIRST_LINE = 32;
const COPIED_PER_SLICE = 1 << 22;

function newMemory(): WebAssembly.Memory {
  return new WebAssembly.Memory({ initial: 1, maximum: MAX_PAGES, shared: true });
}

/** An arena's kernel. */
interface Modules {
  readonly module: WebAssembly.Module;
  /** More exports, which work in the same memory. */
  readonly extension?: WebAssembly.Module;
}

/** What another thread needs to work in the same arena. */
export interface ArenaHandle extends Modules {
  readonly memory: WebAssembly.Memory;
}

/** The start of an arena, for a thread that cannot share it. */
export interface ArenaCopy extends Modules {
  readonly bytes: Uint8Array<ArrayBuffer>;
}

/**
 * A WebAssembly memory with the kernel bound to it. Any thread may allocate; nothing is freed
 * until the whole arena is. The memory is always a shared one, whose views survive its growth.
 */
export class Arena {
  /** Released arenas by module, size class and whether they are extended. The collector may take them; until then they are reused. */
  static readonly #spare: Map<WebAssembly.Module, WeakRef<Arena>[][]> = new Map();

  readonly handle: ArenaHandle;
  readonly kernel: KernelExports;
  /** The next free cache line. It lives in the memory, where all threads see it. */
  readonly #nextLine: Uint32Array;
  /** Only the checked build of the kernel has these. */
  readonly #bounds: BoundsExports | undefined;
  /** Where it goes when it is released, if it was borrowed. */
  #pool: WeakRef<Arena>[] | undefined;

  constructor(handle: ArenaHandle) {
    const { module, extension, memory } = handle;
    this.handle = handle;
    const allocate = (bytes: number): number =>
      this.allocate<Uint8Array>(Uint8Array, bytes >>> 0).byteOffset;
    const exportsOf = (part: WebAssembly.Module): WebAssembly.Exports =>
      new WebAssembly.Instance(part, { env: { memory }, host: { allocate } }).exports;
    const exports = extension
      ? { ...exportsOf(extension), ...exportsOf(module) }
      : exportsOf(module);
    this.kernel = exports as unknown as KernelExports;
    this.#bounds = "recordArray" in exports ? (exports as unknown as BoundsExports) : undefined;
    this.#nextLine = new Uint32Array(memory.buffer, 8, 1);
  }

  /**
   * An empty arena for about `bytes`. The garbage collector does not count shared memory, so
   * without reuse a loop of calls could allocate gigabytes before it ran.
   */
  static borrow(module: WebAssembly.Module, bytes: number, extension?: WebAssembly.Module): Arena {
    const sizeClass = Math.max(10, Math.ceil(Math.log2(bytes + 1) / 2));
    const kind = 2 * sizeClass + (extension ? 1 : 0);
    const pools = Arena.#spare.get(module) ?? [];
    Arena.#spare.set(module, pools);
    pools[kind] ??= [];
    const spare = pools[kind];
    let arena: Arena | undefined;
    while (arena === undefined && spare.length > 0) arena = spare.pop()?.deref();
    arena ??= new Arena({ module, extension, memory: newMemory() });
    arena.#pool = spare;
    arena.#clear();
    return arena;
  }

  /** A private arena that holds the copied bytes at their old addresses. */
  static of({ module, extension, bytes }: ArenaCopy): Arena {
    const arena = new Arena({ module, extension, memory: newMemory() });
    arena.allocate<Uint8Array>(Uint8Array, bytes.length).set(bytes);
    // The copied counter also counts arrays beyond the copied bytes.
    arena.#nextLine[0] = Math.ceil(bytes.length / LINE_BYTES);
    return arena;
  }

  /** The address at which the next array will begin. */
  get usedBytes(): number {
    return Atomics.load(this.#nextLine, 0) * LINE_BYTES;
  }

  /** Copies the first `length` bytes. */
  *copy(length: number): Steps<ArenaCopy> {
    const source = new Uint8Array(this.handle.memory.buffer, 0, length);
    const bytes = new Uint8Array(length);
    yield* inSlices(
      length,
      (from, to) => bytes.set(source.subarray(from, to), from),
      COPIED_PER_SLICE,
    );
    const { module, extension } = this.handle;
    return { module, extension, bytes };
  }

  /** Gives a borrowed arena back. No thread may use it afterwards. */
  release(): void {
    if (typeof WeakRef === "function") this.#pool?.push(new WeakRef(this));
  }

  /** A new array, which is not initialised. */
  allocate<Values>(Type: ArrayType<Values>, length: number): Values {
    const bytes = length * Type.BYTES_PER_ELEMENT;
    const lines = Math.ceil((this.#bounds?.roomFor(bytes) ?? bytes) / LINE_BYTES);
    const address = Atomics.add(this.#nextLine, 0, lines) * LINE_BYTES;
    const pages = Math.ceil((address + lines * LINE_BYTES) / PAGE_BYTES);
    if (pages >= MAX_PAGES) {
      throw new QuboError(
        "LIMIT_EXCEEDED",
        `The search needs over ${Math.floor((pages * PAGE_BYTES) / 1e6)} MB; expected at most ` +
          "4 GiB, which is all that WebAssembly can address. Use narrower coefficients or fewer threads.",
      );
    }
    const { memory } = this.handle;
    // Growing by 0 also updates `buffer` after another thread's growth.
    if (memory.buffer.byteLength < pages * PAGE_BYTES)
      memory.grow(Math.max(0, pages - memory.grow(0)));
    this.#bounds?.recordArray(address, bytes);
    return new Type(memory.buffer, address, length);
  }

  doubles(address: Address<Float64Array>, length: number): Float64Array {
    return this.view<Float64Array>(Float64Array, address, length);
  }

  view<Values>(Type: ArrayType<Values>, address: Address<NoInfer<Values>>, length: number): Values {
    // The kernel returns addresses as signed numbers.
    return new Type(this.handle.memory.buffer, address >>> 0, length);
  }

  #clear(): void {
    this.#bounds?.forgetArrays(this.usedBytes);
    this.#nextLine[0] = this.#bounds ? this.#bounds.firstAddress() / LINE_BYTES : FIRST_LINE;
  }
}
