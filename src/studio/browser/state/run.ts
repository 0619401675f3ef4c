// A run has workers of its own, so stopping it is ending them.
import { createEndpoint, proxy, transfer } from "comlink";
import { create } from "zustand";
import { messageOf } from "../../../graph/diagnostics.js";
import type { Progress } from "../../model/progress.js";
import type { Engine } from "../workers/engine.js";
import type { Plot } from "../workers/plotter.js";
import { type Thread, startEngine } from "../workers/threads.js";
import { refreshFiles } from "./checking.js";
import { snapshotOf, update } from "./store.js";

export interface EarlierRun {
  readonly number: number;
  readonly progress: Progress;
  readonly label?: string;
  /** It is laid over the figure. */
  readonly isShown?: boolean;
}

export interface KeptRuns {
  /** Of the run on show. */
  readonly progress?: Progress;
  readonly failure?: string;
  readonly number: number;
  readonly label?: string;
  /** The newest first. */
  readonly earlier: readonly EarlierRun[];
  readonly keys: Plot["keys"];
}

interface RunState extends KeptRuns {
  /** Present while a run is under way. The first coordinates, and the others simulate. */
  readonly threads?: readonly Thread<Engine>[];
}

export const useRun = create<RunState>(() => ({ number: 0, earlier: [], keys: {} }));

export function plotOf({ progress, number, label, earlier, keys }: Omit<KeptRuns, "failure">): Plot {
  const shown: EarlierRun[] = [
    ...(progress ? [{ number, progress, label }] : []),
    ...earlier.filter(({ isShown }) => isShown),
  ];
  const nameOf = (run: EarlierRun): string | undefined =>
    shown.length > 1 ? (run.label ?? `Run ${run.number}`) : undefined;
  return { results: shown.map((run) => ({ name: nameOf(run), result: run.progress.result })), keys };
}

/** Puts the run on show among the earlier ones, and another in its place: an earlier one, or one that is starting. */
function replaceRun(next?: EarlierRun): void {
  useRun.setState(({ progress, number, label, earlier }) => ({
    earlier: [
      ...(progress?.result.points.length ? [{ number, progress, label }] : []),
      ...earlier.filter((run) => run !== next),
    ],
    number: next?.number ?? Math.max(number, ...earlier.map((run) => run.number)) + 1,
    progress: next?.progress,
    label: next?.label,
    failure: undefined,
  }));
}

export function bringBack(run: EarlierRun): void {
  stopRun();
  replaceRun(run);
}

export function stopRun(): void {
  for (const thread of useRun.getState().threads ?? []) thread.end();
  useRun.setState({ threads: undefined });
}

async function coordinate(threads: readonly Thread<Engine>[], isWanted: () => boolean): Promise<void> {
  // The command line would read the files as they are now.
  const state = await refreshFiles();
  if (!isWanted()) return;
  if (state.findings.faults.length > 0) return update({ dock: "problems" });
  update({ dock: "results", notice: state.findings.notes.join("\n") });
  replaceRun();

  const [coordinator, ...simulators] = threads;
  const ports = await Promise.all(
    simulators.map((thread) => thread.ask((remote) => remote[createEndpoint]())),
  );
  const report = proxy((progress: Progress) => void (isWanted() && useRun.setState({ progress })));
  const request = { experiment: state.experiment, seed: state.seed };
  await Promise.race([
    coordinator.ask((remote) =>
      remote.coordinate(snapshotOf(state), request, transfer(ports, ports), report),
    ),
    ...simulators.map(({ failure }) => failure),
  ]);
}

export async function startRun(): Promise<void> {
  stopRun();
  // The coordinator mostly waits, which leaves a core for the page.
  const threads = Array.from({ length: Math.max(navigator.hardwareConcurrency, 2) }, startEngine);
  const isWanted = (): boolean => useRun.getState().threads === threads;
  useRun.setState({ threads });
  try {
    await coordinate(threads, isWanted);
  } catch (error) {
    if (!isWanted()) return;
    useRun.setState({ failure: messageOf(error) });
    update({ dock: "results" });
  }
  if (isWanted()) stopRun();
}
