// What the selected wire carries, from a short replay.
import { type ReactElement, useCallback, useEffect, useState } from "react";
import type { ProbeFrame } from "../../../engine/replay.js";
import { messageOf } from "../../../graph/diagnostics.js";
import { describeSignal } from "../../../report/describe.js";
import { VIEWS, type View, defaultView } from "../../../report/figure/probe.js";
import type { Arrow } from "../../model/drawing.js";
import { snapshotOf, useEditor } from "../state/store.js";
import { sharedPlotter, startEngine } from "../workers/threads.js";
import { Figure } from "./figure.js";

/** Gives the frames, or why there are none. Nothing of an earlier flowgraph is shown meanwhile. */
function useProbe(name: string): readonly ProbeFrame[] | string {
  const { findings, seed } = useEditor();
  const [outcome, setOutcome] = useState<readonly ProbeFrame[] | string>("");
  useEffect(() => {
    const engine = startEngine();
    setOutcome("Simulating…");
    engine
      .ask((remote) => remote.probe(snapshotOf(useEditor.getState()), name, seed))
      .then(setOutcome, (error: unknown) => setOutcome(messageOf(error)))
      .finally(() => engine.end());
    return () => engine.end();
  }, [name, seed, findings]);
  return outcome;
}

function Picture({
  frames,
  view,
}: {
  readonly frames: readonly ProbeFrame[];
  readonly view: View;
}): ReactElement {
  const paint = useCallback(
    async () => [await sharedPlotter().ask((plotter) => plotter.probe(frames, view))],
    [frames, view],
  );
  return <Figure paint={paint} />;
}

function Signals({ arrow: { id, signals } }: { readonly arrow: Arrow }): ReactElement {
  const point = useEditor(({ findings }) => findings.point);
  const [chosenName, setName] = useState<string>();
  const [chosenView, setView] = useState<View>();
  const { name, type } = signals.find((signal) => signal.name === chosenName) ?? signals[0];
  const view = chosenView ?? defaultView({ type });
  const outcome = useProbe(name);
  return (
    <div className="scope">
      <div className="choices">
        <h2>{id}</h2>
        <p className="help">
          {describeSignal(type)}, at {point ?? "the defaults"}
        </p>
        {signals.length > 1 && (
          <select aria-label="Signal" value={name} onChange={({ target }) => setName(target.value)}>
            {signals.map((signal, i) => (
              <option key={i}>{signal.name}</option>
            ))}
          </select>
        )}
        {VIEWS.map((each) => (
          <label key={each}>
            <input type="radio" name="view" checked={each === view} onChange={() => setView(each)} /> {each}
          </label>
        ))}
      </div>
      {typeof outcome === "string" ? (
        <p className="empty">{outcome}</p>
      ) : (
        <Picture frames={outcome} view={view} />
      )}
    </div>
  );
}

export function Scope(): ReactElement {
  const { drawing, selection, findings } = useEditor();
  const arrow = drawing.arrows.find(({ id }) => id === selection.wires.at(0));
  if (!arrow) return <p className="empty">Click a wire to see its constellation, spectrum or waveform.</p>;
  if (findings.faults.length > 0)
    return <p className="empty">A wire can be watched once the flowgraph has no problems.</p>;
  if (arrow.signals.length === 0) return <p className="empty">{arrow.id} carries nothing at this point.</p>;
  return <Signals key={arrow.id} arrow={arrow} />;
}
