import { sizeOf } from "./signals.js";

/** A shape seen from one axis: `outer` blocks, each of `length` runs of `inner` values. */
export interface AxisView {
  readonly outer: number;
  readonly length: number;
  readonly inner: number;
  /** The shape with another length on that axis. */
  readonly resized: (length: number) => number[];
}

/** Axes count from 0, or from −1 at the end. Counting back past the first adds axes of one in front. */
export function viewAxis(shape: readonly number[], axis: number): AxisView {
  if (axis >= shape.length) throw new Error(`the shape ${shape.join(" × ")} has no axis ${axis}`);
  const full = [...new Array<number>(Math.max(-axis - shape.length, 0)).fill(1), ...shape];
  const at = axis < 0 ? full.length + axis : axis;
  return {
    outer: sizeOf(full.slice(0, at)),
    length: full[at],
    inner: sizeOf(full.slice(at + 1)),
    resized: (length) => full.with(at, length),
  };
}
