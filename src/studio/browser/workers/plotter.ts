// Draws the command line's own figures. Vega takes long enough over one that the page would stutter.
import upright from "@expo-google-fonts/arimo/400Regular/Arimo_400Regular.ttf";
import italic from "@expo-google-fonts/arimo/400Regular_Italic/Arimo_400Regular_Italic.ttf";
import { expose } from "comlink";
import { type Font, create } from "fontkit";
import type { ProbeFrame } from "../../../engine/replay.js";
import { type Panel, panelsOf } from "../../../report/figure/panels.js";
import { type View, probeSpec } from "../../../report/figure/probe.js";
import { renderSvg } from "../../../report/figure/render.js";
import { type Restyling, restyle } from "../../../report/figure/restyle.js";
import type { NamedResult } from "../../../report/figure/series.js";
import { plotSpec } from "../../../report/figure/spec.js";
import { SCREEN } from "../../../report/figure/style.js";
import { outlineText } from "../../../report/outline-text.js";

export interface Plot {
  readonly results: readonly NamedResult[];
  readonly keys: Restyling["keys"];
}

const panelsIn = ({ results, keys }: Plot): Panel[] => restyle(panelsOf(results), { keys });

const plotter = {
  /** One picture for each panel. */
  panels: (plot: Plot) =>
    Promise.all(
      panelsIn(plot).map((panel) => renderSvg(plotSpec([panel], { ...SCREEN, hasReadings: true }))),
    ),
  figure: (plot: Plot) => renderSvg(plotSpec(panelsIn(plot))),
  probe: (frames: readonly ProbeFrame[], view: View) => renderSvg(probeSpec(frames, view)),
  /** As a file that needs no font. */
  async standalone(svg: string) {
    const open = async (url: string) =>
      create(new Uint8Array(await (await fetch(url)).arrayBuffer())) as Font;
    return outlineText(svg, { upright: await open(upright), italic: await open(italic) });
  },
};

export type Plotter = typeof plotter;

expose(plotter);
