// A picture of one signal, from a short replay.
import { type ReactElement, type ReactNode, useCallback, useEffect, useRef, useState } from "react";
import type { Value } from "../../../block/params.js";
import type { ProbeFrame } from "../../../engine/replay.js";
import { messageOf } from "../../../graph/diagnostics.js";
import type { Table } from "../../../graph/format/documents.js";
import { probeNpy, probeStem } from "../../../report/npy.js";
import type { Pin } from "../state/probes.js";
import { snapshotOf, useEditor } from "../state/store.js";
import { newestOnly, sharedPlotter, startEngine } from "../workers/threads.js";
import { Downloads, pictureFormats } from "./downloads.js";
import { Figure } from "./figure.js";

interface Outcome {
  /** The frames, or why there are none. */
  readonly frames?: readonly ProbeFrame[] | string;
  readonly isStale: boolean;
}

/** One worker serves all values of `set`, of which it skips those that a newer one has overtaken. */
function useFrames(name: string, set: Table<Value> | undefined): Outcome {
  const { findings, seed } = useEditor();
  const [answer, setAnswer] = useState<{ frames: Outcome["frames"]; to: readonly unknown[] }>();
  const worker = useRef<{ engine: ReturnType<typeof startEngine>; enqueue: ReturnType<typeof newestOnly> }>(
    undefined,
  );
  useEffect(() => {
    const engine = startEngine();
    worker.current = { engine, enqueue: newestOnly() };
    return () => engine.end();
  }, [findings]);
  useEffect(() => {
    const { engine, enqueue } = worker.current ?? {};
    enqueue?.(async () => {
      const frames = await engine
        ?.ask((remote) => remote.probe(snapshotOf(useEditor.getState()), { name, seed, set }))
        .catch(messageOf);
      setAnswer({ frames, to: [name, seed, set, findings] });
    });
  }, [name, seed, set, findings]);
  return {
    frames: answer?.frames,
    isStale: [name, seed, set, findings].some((each, i) => each !== answer?.to[i]),
  };
}

interface ProbeProps extends Pin {
  readonly set?: Table<Value>;
  /** Buttons, to stand beside those that export it. */
  readonly children: ReactNode;
}

/** The last picture stays, faded, until the next is ready. */
export function Probe({ name, view, set, children }: ProbeProps): ReactElement {
  const { frames, isStale } = useFrames(name, set);
  const draw = useCallback(
    () => sharedPlotter().ask((plotter) => plotter.probe(frames as readonly ProbeFrame[], view)),
    [frames, view],
  );
  const paint = useCallback(async () => [await draw()], [draw]);
  return (
    <section className="probe" aria-label={`${name}, ${view}`} aria-busy={isStale}>
      <header>
        {children}
        {typeof frames === "object" && (
          <Downloads
            stem={probeStem(name)}
            formats={{ ...pictureFormats(draw), NPY: [".npy", () => probeNpy(frames)] }}
          />
        )}
      </header>
      {typeof frames === "object" ? (
        <Figure paint={paint} />
      ) : (
        <p className="empty">{frames ?? "Simulating…"}</p>
      )}
    </section>
  );
}
