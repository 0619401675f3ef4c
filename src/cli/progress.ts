import { plural } from "../block/plural.js";
import type { Outline } from "../experiment/design/outline.js";
import type { PointEvent, RunEvent } from "../experiment/execution/events.js";
import { leadingEntry } from "../experiment/statistics/estimate.js";
import type { Point } from "../experiment/storage/result.js";
import { formatFound } from "../report/found.js";
import { formatDuration, formatNumber } from "../report/numbers.js";
import { formatEstimate } from "../report/table.js";

const REDRAW_MS = 100;
/** When piped, a long point gets a line this often. */
const LOG_MS = 10_000;
const BAR_WIDTH = 20;

export interface Progress {
  show(event: RunEvent): void;
  clear(): void;
}

/** The metric that is furthest from being known: the error rate with the fewest errors, if there is one. */
function leadingMetric({ metrics }: Point, outline: Outline | undefined): string | undefined {
  const simulated = Object.keys(metrics).filter((name) => outline?.metrics[name].kind !== "closedForm");
  const errors = (name: string): number => leadingEntry(metrics[name]).errors ?? Number.MAX_VALUE;
  return simulated.toSorted((a, b) => errors(a) - errors(b)).at(0);
}

function describe({ point, progress, type }: PointEvent, outline: Outline | undefined): string[] {
  if (point.stoppedBy === "curveEnded") return ["", "its curve has ended"];
  if (point.search) {
    const found = Object.entries(point.found ?? {}).flatMap(([name, each]) =>
      each.value === null ? [] : `${name} ${formatFound(each)}`,
    );
    const { candidates, trials } = point.search;
    const counts = [
      plural(candidates, "candidate"),
      plural(trials + point.trials, "trial"),
      formatDuration(point.seconds),
    ];
    return [found.join(", ") || (type === "point" ? "not found" : "searching"), counts.join(", ")];
  }
  const name = leadingMetric(point, outline);
  const errors = name ? leadingEntry(point.metrics[name]).errors : undefined;
  const counts = [
    plural(point.trials, "trial"),
    errors !== undefined && plural(errors, "error"),
    point.seconds > 0 && `${formatNumber(point.trials / point.seconds, 3, false)} trials/s`,
    type === "point"
      ? formatDuration(point.seconds)
      : progress > 0 && `${formatDuration(point.seconds * (1 / progress - 1))} left`,
  ];
  return [
    name ? `${name} ${formatEstimate(point.metrics[name], outline?.metrics[name])}` : "",
    counts.filter(Boolean).join(", "),
  ];
}

/** A display that redraws itself on a terminal, and plain lines anywhere else. All goes to standard error. */
export async function openProgress(): Promise<Progress> {
  const isLive = process.stderr.isTTY && process.env.TERM !== "dumb";
  const live = isLive
    ? (await import("log-update")).createLogUpdate(process.stderr, { showCursor: true })
    : undefined;
  const running = new Map<number, PointEvent>();
  let outline: Outline | undefined;
  let total = 0;
  let shownAt = live ? 0 : performance.now();

  const heading = ({ index, name }: PointEvent): string => `[${index + 1}/${total}] ${name}`.trim();
  const line = (event: PointEvent): string =>
    [heading(event), ...describe(event, outline)].filter(Boolean).join("  ");
  const panel = (event: PointEvent): string => {
    const filled = Math.round(event.progress * BAR_WIDTH);
    const [metric, counts] = describe(event, outline);
    return `${heading(event)}  ${metric}\n${"█".repeat(filled)}${"░".repeat(BAR_WIDTH - filled)} ${counts}`;
  };

  return {
    show(event) {
      if (event.type === "start") ({ outline, points: total } = event);
      if (event.type === "progress") running.set(event.index, event);
      if (event.type === "point") {
        running.delete(event.index);
        if (!live) console.error(line(event));
      }
      const earliest = running.get(Math.min(...running.keys()));
      if (!earliest || performance.now() - shownAt < (live ? REDRAW_MS : LOG_MS)) return;
      shownAt = performance.now();
      if (live) live(panel(earliest));
      else console.error(line(earliest));
    },
    clear: () => live?.clear(),
  };
}
