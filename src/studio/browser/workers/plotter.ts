// Draws the command line's own figures. Vega takes long enough over one that the page would stutter.
import upright from "@expo-google-fonts/arimo/400Regular/Arimo_400Regular.ttf";
import italic from "@expo-google-fonts/arimo/400Regular_Italic/Arimo_400Regular_Italic.ttf";
import { expose } from "comlink";
import { type Font, create } from "fontkit";
import type { ProbeFrame } from "../../../engine/replay.js";
import type { Result } from "../../../experiment/storage/result.js";
import { plotSpec } from "../../../report/figure/spec.js";
import { type View, probeSpec } from "../../../report/figure/probe.js";
import { renderSvg } from "../../../report/figure/render.js";
import { panelsOf } from "../../../report/figure/panels.js";
import { outlineText } from "../../../report/outline-text.js";

const plotter = {
  /** One picture for each panel, to stand side by side. */
  panels: (result: Result) =>
    Promise.all(panelsOf([{ result }]).map((panel) => renderSvg(plotSpec([panel])))),
  /** As a file that needs no font. */
  async figure(result: Result) {
    const open = async (url: string) =>
      create(new Uint8Array(await (await fetch(url)).arrayBuffer())) as Font;
    const typeface = { upright: await open(upright), italic: await open(italic) };
    return outlineText(await renderSvg(plotSpec(panelsOf([{ result }]))), typeface);
  },
  probe: (frames: readonly ProbeFrame[], view: View) => renderSvg(probeSpec(frames, view)),
};

export type Plotter = typeof plotter;

expose(plotter);
