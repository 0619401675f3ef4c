import type { Series } from "./series.js";
import { FONT } from "../svg.js";

export const FONT_SIZE = 12;
const [PIXELS_PER_INCH, MARGINS] = [108, 66];

export const LEGEND_PLACES = ["right", "below", "none"] as const;

/** Of one panel, in pixels. */
export interface Layout {
  readonly width: number;
  readonly height: number;
  readonly legend: (typeof LEGEND_PLACES)[number];
  /** Each point carries its value as an `aria-label`, for a page to show under the pointer. */
  readonly hasReadings?: boolean;
}

export const SCREEN: Layout = { width: 440, height: 330, legend: "right" };

/** A column of an IEEE journal. */
export const COLUMN_INCHES = 3.5;

/** For a figure that is printed this wide, at which its type is 8 points. */
export function printLayout(inches: number): Layout {
  const width = Math.round(PIXELS_PER_INCH * inches - MARGINS);
  return { width, height: Math.min(Math.round(0.78 * width), SCREEN.height), legend: "below" };
}

/** Okabe and Ito's palette, which colour-blind readers can tell apart, less its yellow. */
export const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#000000", "#e69f00", "#56b4e9"];
export const MARKERS = [
  "circle",
  "square",
  "triangle-up",
  "diamond",
  "M-1,-1L1,1M-1,1L1,-1",
  "triangle-left",
  "M-1.2,0H1.2M0,-1.2V1.2",
  "triangle-right",
];
/** The first is a solid line. */
const DASHES = [[], [7, 3], [2, 2.5], [8, 3, 2, 3], [12, 4], [5, 3, 2, 3, 2, 3]];

/** A bar at the bound, with an arrow down from it. */
export const BOUND_MARKER = "M-1,0H1M0,0V3.6M-0.8,2.4L0,3.6L0.8,2.4";

export interface Style {
  readonly colour: string;
  readonly marker?: string;
  readonly dash?: number[];
  readonly isFilled?: boolean;
}

/** More samples than this make a line, not a row of markers. */
const MAX_MARKERS = 60;

/**
 * Simulations have markers and closed forms have none. Where a family is one of each, the markers go without
 * a line and share the theory's colour. Marker and dash change with the colour, so that greyscale loses nothing.
 */
export function stylesOf(all: readonly Series[]): Style[] {
  const partnerOf = (series: Series): Series | undefined => {
    const family = all.filter((each) => each.family === series.family);
    return family.length === 2 ? family.find((each) => each.isTheory !== series.isTheory) : undefined;
  };
  const leaders = all.filter((series) => !(series.isTheory && partnerOf(series)));
  const overlays = all.filter(({ isOverlay }) => isOverlay);
  return all.map((series) => {
    if (series.isOverlay)
      return {
        colour: "#000000",
        marker: MARKERS[overlays.indexOf(series) % MARKERS.length],
        isFilled: true,
      };
    const partner = partnerOf(series);
    const rank = leaders.indexOf(leaders.includes(series) ? series : (partner ?? series));
    const hasMarkers = !series.isTheory && series.samples.length <= MAX_MARKERS;
    return {
      colour: COLOURS[rank % COLOURS.length],
      marker: hasMarkers ? MARKERS[rank % MARKERS.length] : undefined,
      dash: partner && hasMarkers ? undefined : DASHES[rank % DASHES.length],
    };
  });
}

export const CONFIG = {
  font: FONT,
  background: "white",
  view: { stroke: "black", strokeWidth: 0.8 },
  title: { fontSize: 14, fontWeight: "normal", offset: 8, frame: "group", limit: 640 },
  axis: {
    labelFontSize: 12,
    titleFontSize: 13,
    titleFontWeight: "normal",
    titlePadding: 8,
    domain: false,
    tickColor: "black",
    gridColor: "#d9d9d9",
    labelFlush: false,
  },
  concat: { spacing: 28 },
};
