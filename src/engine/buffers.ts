import { PLANE_TYPES, type SignalType } from "../block/ports.js";
import { addTo } from "../dsp/math/lists.js";
import { type Plane, sizeOf } from "../dsp/runtime/signals.js";
import type { Workspace } from "../dsp/runtime/workspace.js";

type PlaneType = (typeof PLANE_TYPES)["bit"][number];

/** Hands out a batch's planes, and reuses those that have been read for the last time, so that they stay in cache. */
export class Buffers {
  private readonly free = new Map<string, Plane[]>();
  /** How many wires hold each plane that is out. */
  private readonly holders = new Map<Plane, number>();

  constructor(
    readonly workspace: Workspace,
    readonly trials: number,
  ) {}

  /** Planes that hold whatever their last user left, after any `shared` ones, which come from other wires. */
  borrow({ element, shape }: SignalType, shared: readonly Plane[] = []): Plane[] {
    for (const plane of shared) this.hold(plane, 1);
    return PLANE_TYPES[element].map((type, i) => shared[i] ?? this.borrowPlane(type, sizeOf(shape)));
  }

  borrowPlane(type: PlaneType, size: number): Plane {
    const length = size * this.trials;
    const plane =
      this.free.get(`${type.name} ${length}`)?.pop() ?? this.workspace.allocate<Plane>(type, length);
    this.holders.set(plane, 1);
    return plane;
  }

  giveBack(planes: readonly Plane[]): void {
    for (const plane of planes) {
      if (this.hold(plane, -1) > 0) continue;
      const key = `${plane.constructor.name} ${plane.length}`;
      addTo(this.free, key, plane);
    }
  }

  /** Planes that keep their contents from frame to frame. */
  reserve({ element, shape }: SignalType): Plane[] {
    return PLANE_TYPES[element].map((type) =>
      this.workspace.allocate<Plane>(type, sizeOf(shape) * this.trials),
    );
  }

  /** Changes the count of a plane's holders, and gives it. One that was never lent is held for ever. */
  private hold(plane: Plane, change: number): number {
    const count = (this.holders.get(plane) ?? Infinity) + change;
    this.holders.set(plane, count);
    return count;
  }

  /** A plane that is only read. */
  constant(value: number, size: number): Float32Array {
    const length = size * this.trials;
    return this.workspace.shared(`${length} of ${value}`, () =>
      this.workspace.allocate(Float32Array, length).fill(value),
    );
  }
}
