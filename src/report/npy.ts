import type { ProbeFrame } from "../engine/replay.js";
import { npyHeader } from "../recording/npy.js";

/** What a probe's files are called: "relay-0-hop.out" for `relay[0]/hop.out`. */
export function probeStem(probe: string): string {
  return probe.replace(/\]/g, "").replace(/[[/]/g, "-");
}

/** One probe's frames as an array of shape (frames, ...the wire's shape). */
export function probeNpy(frames: readonly ProbeFrame[]): Uint8Array<ArrayBuffer> {
  const {
    type,
    planes: [{ length, BYTES_PER_ELEMENT: size }],
  } = frames[0];
  const header = npyHeader(type.element, [frames.length, ...type.shape]);
  const file = new Uint8Array(header.length + frames.length * frames[0].planes.length * length * size);
  file.set(header);
  const view = new DataView(file.buffer);
  const setter = type.element === "bit" ? "setUint8" : type.element === "index" ? "setInt32" : "setFloat32";
  let at = header.length;
  for (const { planes } of frames) {
    for (let i = 0; i < length; i++)
      for (const plane of planes) view[setter]((at += size) - size, plane[i], true);
  }
  return file;
}
