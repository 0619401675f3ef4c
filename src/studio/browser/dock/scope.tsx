// What the selected wire carries, from a short replay.
import { Pin } from "lucide-react";
import { type ReactElement, useState } from "react";
import { describeSignal } from "../../../report/describe.js";
import { VIEWS, type View, defaultView } from "../../../report/figure/probe.js";
import type { Arrow } from "../../model/drawing.js";
import { pin } from "../state/probes.js";
import { update, useEditor } from "../state/store.js";
import { Probe } from "./probe.js";

function Signals({ arrow: { id, signals } }: { readonly arrow: Arrow }): ReactElement {
  const point = useEditor(({ findings }) => findings.point);
  const [chosenName, setName] = useState<string>();
  const [chosenView, setView] = useState<View>();
  const { name, type } = signals.find((signal) => signal.name === chosenName) ?? signals[0];
  const view = chosenView ?? defaultView({ type });
  const keep = (): void => {
    pin({ name, view });
    update({ dock: "probes" });
  };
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
      <Probe key={name} name={name} view={view}>
        <button onClick={keep}>
          <Pin size={14} /> Pin
        </button>
      </Probe>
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
