// Pictures of what a wire carried.
import { fft64 } from "../../dsp/filter/fft64.js";
import { toDb } from "../../dsp/math/special.js";
import type { ProbeFrame } from "../../engine/replay.js";
import { type Spec, plotSpec, stack } from "./spec.js";
import { COLOURS, SCREEN } from "./style.js";

export const VIEWS = ["constellation", "spectrum", "time"] as const;

export type View = (typeof VIEWS)[number];

const MAX_DOTS = 8192;
const MAX_SAMPLES = 400;
/** A spectrum's nulls are drawn this far below its peak. */
const FLOOR_DB = 80;

export function defaultView({ type }: Pick<ProbeFrame, "type">): View {
  if (type.element !== "complex" && type.element !== "observation") return "time";
  return type.domain === "time" ? "time" : "constellation";
}

/** A frame's values as (re, im). Of an observation: y/h when `equalised`, else y. */
function valuesOf({ planes: [re, im, hRe, hIm], type }: ProbeFrame, equalised = false): [number, number][] {
  return Array.from(re, (x, i): [number, number] => {
    const y = im?.[i] ?? 0;
    if (!equalised || type.element !== "observation") return [x, y];
    const gain = hRe[i] ** 2 + hIm[i] ** 2 || Infinity;
    return [(x * hRe[i] + y * hIm[i]) / gain, (y * hRe[i] - x * hIm[i]) / gain];
  });
}

function constellation(frames: readonly ProbeFrame[], title: string): Spec {
  const all = frames.flatMap((frame) => valuesOf(frame, true));
  const dots = all.slice(0, MAX_DOTS).map(([x, y]) => ({ x, y, reach: Math.max(Math.abs(x), Math.abs(y)) }));
  // Equalising a deep fade throws a few dots far out, and they would shrink the rest to nothing.
  const reaches = dots.map(({ reach }) => reach).sort((a, b) => a - b);
  const limit = 1.25 * reaches[Math.floor(0.98 * reaches.length)] || 1;
  const shown = dots.filter(({ reach }) => reach <= limit);
  const axis = (field: string, name: string) => ({
    field,
    type: "quantitative",
    title: name,
    scale: { domain: [-limit, limit], nice: false },
    axis: { tickCount: 5 },
  });
  const what = frames[0].type.element === "observation" ? "y/h" : "values";
  const subtitle =
    shown.length < all.length ? `${shown.length} of ${all.length} ${what}` : `${all.length} ${what}`;
  const mark = { type: "circle", size: dots.length > 1000 ? 8 : 22, color: COLOURS[0], opacity: 0.6 };
  const encoding = { x: axis("x", "In-phase"), y: axis("y", "Quadrature") };
  return stack([
    {
      title: { text: title, subtitle },
      width: SCREEN.height,
      height: SCREEN.height,
      data: { values: shown },
      mark,
      encoding,
    },
  ]);
}

function lines(
  title: string,
  xLabel: string,
  yLabel: string,
  named: Record<string, { x: number; value: number }[]>,
): Spec {
  const series = Object.entries(named).map(([label, samples]) => ({
    label,
    family: label,
    isTheory: true,
    samples: samples.map((sample) => ({ ...sample, stdError: null, ci95: null })),
  }));
  return plotSpec([{ title, xLabel, yLabel, series }]);
}

/** Subcarriers' power as it is. Anything else goes through a Hann window and an FFT, row by row. */
function spectrum(frames: readonly ProbeFrame[], title: string): Spec {
  const { shape, domain } = frames[0].type;
  const length = shape.at(-1) ?? 1;
  const values = frames.flatMap((frame) => valuesOf(frame));
  const rows = values.length / length;
  const window = Array.from({ length }, (_, n) => Math.sin((Math.PI * (n + 0.5)) / length) ** 2);
  const norm = Math.sqrt(window.reduce((sum, w) => sum + w * w, 0));
  const power = new Array<number>(length).fill(0);
  for (let row = 0; row < rows; row++) {
    const x = values.slice(row * length, (row + 1) * length);
    const bins =
      domain === "frequency"
        ? x.flat()
        : fft64(x.flatMap((pair, n) => pair.map((part) => (part * window[n]) / norm)));
    for (let k = 0; k < length; k++) power[k] += (bins[2 * k] ** 2 + bins[2 * k + 1] ** 2) / rows;
  }
  const floor = Math.max(toDb(power.reduce((a, b) => Math.max(a, b))), -300) - FLOOR_DB;
  const position = (k: number): number =>
    domain === "frequency" ? k : k / length - (2 * k >= length ? 1 : 0);
  const samples = power.map((p, k) => ({ x: position(k), value: Math.max(toDb(p), floor) }));
  const xLabel = domain === "frequency" ? "Subcarrier" : "Frequency (cycles per sample)";
  return lines(title, xLabel, "Power (dB)", { [rows > 1 ? `Mean of ${rows} rows` : "Power"]: samples });
}

function waveform(frames: readonly ProbeFrame[], title: string): Spec {
  const { element, domain } = frames[0].type;
  const all = frames.flatMap((frame) => valuesOf(frame));
  const part = (i: number) => all.slice(0, MAX_SAMPLES).map((pair, x) => ({ x, value: pair[i] }));
  const xLabel = domain === "time" ? "Sample" : domain === "frequency" ? "Subcarrier" : "Position";
  const heading = all.length > MAX_SAMPLES ? `${title}: the first ${MAX_SAMPLES} values` : title;
  return frames[0].planes.length > 1
    ? lines(heading, xLabel, "Amplitude", { "In-phase": part(0), Quadrature: part(1) })
    : lines(heading, xLabel, "Value", { [element]: part(0) });
}

/** `frames` are all of one probe. */
export function probeSpec(frames: readonly ProbeFrame[], view: View): Spec {
  const [first, last] = [frames[0], frames[frames.length - 1]];
  const trials =
    first.trial === last.trial ? `trial ${first.trial}` : `trials ${first.trial} to ${last.trial}`;
  return { constellation, spectrum, time: waveform }[view](frames, `${first.probe}, ${trials}`);
}
