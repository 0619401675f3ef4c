// What a block may leave in its ports: its inputs as they were, and only 0 and 1 where bits belong.
import type { Plane } from "../../dsp/runtime/signals.js";
import type { Step } from "../../dsp/runtime/step.js";

type NamedPlanes = readonly (readonly [port: string, plane: Plane])[];

/** Comparing as one type of array, four bytes at a time, is several times faster than comparing values. */
function hasSameBytes(plane: Plane, copy: Plane): boolean {
  if (plane.byteOffset % 4 !== 0 || plane.byteLength % 4 !== 0) return false;
  const [a, b] = [plane, copy].map(
    (each) => new Int32Array(each.buffer, each.byteOffset, each.byteLength / 4),
  );
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

/** Copies the inputs, and gives the step that throws if any has changed since. */
export function watchInputs(inputs: NamedPlanes): Step {
  const copies = inputs.map(([, plane]) => plane.slice());
  return () =>
    inputs.forEach(([port, plane], i) => {
      const copy = copies[i];
      if (hasSameBytes(plane, copy)) return;
      for (let at = 0; at < plane.length; at++) {
        if (plane[at] === copy[at] || Object.is(plane[at], copy[at])) continue;
        throw new Error(
          `it wrote to its input ${port} at position ${at}, which other blocks may read too; ` +
            "write to an output, or to an array of its own that prepare makes",
        );
      }
    });
}

export function refuseNonBits(outputs: NamedPlanes): void {
  for (const [port, plane] of outputs) {
    const at = plane instanceof Uint8Array ? plane.findIndex((bit) => bit > 1) : -1;
    if (at < 0) continue;
    // A byte holds −1 as 255.
    const value = plane[at] === 255 ? "-1 or 255" : plane[at];
    throw new Error(
      `its output ${port} is ${value} at position ${at}, and a bit must be 0 or 1; ` +
        'for other numbers, give the port the element "index" or "real"',
    );
  }
}
