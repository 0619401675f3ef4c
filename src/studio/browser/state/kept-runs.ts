// Runs are kept in the browser's own store, by folder and flowgraph, so that they outlast the page.
import { get, set } from "idb-keyval";
import { Problem, messageOf } from "../../../graph/diagnostics.js";
import { newestOnly } from "../workers/threads.js";
import { type KeptRuns, useRun } from "./run.js";
import { announce, update, useEditor } from "./store.js";

function refuse(error: unknown): undefined {
  announce(new Problem(`the browser cannot keep results: ${messageOf(error)}`, "export those that you need"));
}

let unwritten = 0;

export const isKeepingRuns = (): boolean => unwritten > 0;

/** Brings back the open flowgraph's runs, and from then on stores each change. */
export async function keepRuns(folder: string): Promise<void> {
  const key = (): string[] => [folder, useEditor.getState().documents.file];
  const kept = await get<KeptRuns>(key()).catch(refuse);
  if (kept) useRun.setState(kept);
  const request = kept?.progress?.result.request;
  if (request) update({ experiment: request.experiment, seed: request.seed, dock: "results" });

  const enqueue = newestOnly();
  const store = (): void => {
    const changes = ++unwritten;
    enqueue(async () => {
      const { progress, failure, number, label, earlier, keys } = useRun.getState();
      if (progress ?? earlier.length > 0)
        await set(key(), { progress, failure, number, label, earlier, keys }).catch(refuse);
      unwritten = Math.max(unwritten - changes, 0);
    });
  };
  useRun.subscribe(store);
  useEditor.subscribe((state, last) => state.documents.file === last.documents.file || store());
}
