import { clamp } from "../math/numbers.js";
import { type Kernels, TABLE_FIELDS } from "./kernels.generated.js";
import { type Complex, type Planes, planesOf } from "./signals.js";
import { type Step, sequence } from "./step.js";
import { instantiateKernels } from "./wasm.js";

const PAGE = 1 << 16;
const CACHE_LINE = 64;
/** Room after every array for kernels that finish their last vectors. */
const PADDING = 128;
/** A large memory brings on a full garbage collection, which would take longer than a small run. */
const [INITIAL_BYTES, LEAST_GROWN_BYTES] = [2 << 20, 16 << 20];
/** Kernels do their address arithmetic in signed 32 bits. */
const MAX_BYTES = 2 ** 31;

type Argument = number | boolean | Planes;

interface ArrayType<T> {
  new (buffer: ArrayBuffer, byteOffset: number, length: number): T;
  readonly BYTES_PER_ELEMENT: number;
}

/** Thrown by `allocate` for `Workspace.build` to catch. Code between the two must let it pass. */
export class WorkspaceFull extends Error {}

/** One WebAssembly memory, shared without copies by TypeScript code and the kernels. */
export class Workspace {
  kernels!: Kernels;
  private memory!: WebAssembly.Memory;
  private base = 0;
  private next = 0;
  private readonly tables = new Map<string, unknown>();

  constructor() {
    this.instantiate(INITIAL_BYTES);
  }

  /**
   * Frees everything and calls `layOut`. Growing a memory detaches the arrays in it, so when this one
   * proves too small, `layOut` is called again on a larger one.
   */
  build<T>(layOut: () => T): T {
    for (;;) {
      this.next = this.base;
      this.tables.clear();
      try {
        return layOut();
      } catch (error) {
        if (!(error instanceof WorkspaceFull) || this.next > MAX_BYTES) throw error;
        this.instantiate(clamp(2 * this.next, LEAST_GROWN_BYTES, MAX_BYTES));
      }
    }
  }

  /** A zeroed array that kernels can reach, of the given length or with the given contents. */
  allocate<T extends { set(values: ArrayLike<number>): void }>(
    type: ArrayType<T>,
    contents: number | ArrayLike<number>,
  ): T {
    const length = typeof contents === "number" ? contents : contents.length;
    const start = this.next;
    const { buffer } = this.memory;
    this.next += Math.ceil((length * type.BYTES_PER_ELEMENT + PADDING) / CACHE_LINE) * CACHE_LINE;
    if (this.next > buffer.byteLength) throw new WorkspaceFull("the blocks need more than 2 GiB of memory");
    new Uint8Array(buffer).fill(0, start, this.next);
    const array = new type(buffer, start, length);
    if (typeof contents !== "number") array.set(contents);
    return array;
  }

  allocateComplex(length: number): Complex {
    return { re: this.allocate(Float32Array, length), im: this.allocate(Float32Array, length) };
  }

  /** Makes a table or scratch area once for all the blocks that ask under this key, which spares the cache. */
  shared<T>(key: string, make: () => T): T {
    if (!this.tables.has(key)) this.tables.set(key, make());
    return this.tables.get(key) as T;
  }

  /** The step that copies one signal to another of the same kind and length. */
  copy(from: Planes, to: Planes): Step {
    const targets = planesOf(to);
    return sequence(
      ...planesOf(from).flatMap((plane, i) =>
        plane === targets[i] ? [] : this.kernels.copyRows(plane, targets[i], 1, plane.byteLength, 0, 0),
      ),
    );
  }

  private instantiate(bytes: number): void {
    this.memory = new WebAssembly.Memory({ initial: Math.ceil(bytes / PAGE) });
    const exported = instantiateKernels(this.memory);
    this.base = this.next = Math.ceil(exported.heapBase() / CACHE_LINE) * CACHE_LINE;
    const binders = Object.entries(exported).map(([name, kernel]) => [
      name,
      (...args: Argument[]) => {
        if (args.length !== kernel.length) throw new Error(`kernel ${name} takes ${kernel.length} arguments`);
        return kernel.bind(
          undefined,
          ...args.map((argument, i) => this.toNumber(argument, TABLE_FIELDS[name]?.[i])),
        );
      },
    ]);
    this.kernels = Object.fromEntries(binders) as Kernels;
  }

  /** An array is passed by its address. A signal or a record of `fields` is passed by the address of a table. */
  private toNumber(argument: Argument, fields?: readonly string[] | null): number {
    if (typeof argument !== "object") return Number(argument);
    if (ArrayBuffer.isView(argument)) {
      if (argument.buffer === this.memory.buffer) return argument.byteOffset;
      throw new Error("a kernel's arrays must come from its workspace");
    }
    const entries =
      fields?.map((field) => (argument as Record<string, Argument>)[field]) ?? planesOf(argument);
    const words = entries.map((entry) => this.toNumber(entry));
    return this.allocate(Uint32Array, words).byteOffset;
  }
}
