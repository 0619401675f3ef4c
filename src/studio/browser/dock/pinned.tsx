// The pinned probes side by side, and the slider that they follow.
import { PinOff } from "lucide-react";
import { type ReactElement, useMemo } from "react";
import { IconButton } from "../controls.js";
import { unpin, useProbes } from "../state/probes.js";
import { useEditor } from "../state/store.js";
import { Probe } from "./probe.js";

function Slider(): ReactElement {
  const findings = useEditor((state) => state.findings);
  const { slider } = useProbes();
  const { sliders } = findings;
  const range = sliders.find(({ name }) => name === slider?.name);
  return (
    <div className="choices">
      <select
        aria-label="Parameter to slide"
        value={range?.name ?? ""}
        onChange={({ target }) =>
          useProbes.setState({ slider: sliders.find(({ name }) => name === target.value) })
        }
      >
        <option value="">Slide a parameter…</option>
        {sliders.map(({ name }) => (
          <option key={name}>{name}</option>
        ))}
      </select>
      {range && slider && (
        <>
          <input
            type="range"
            aria-label={`Slider of ${range.name}`}
            min={range.min}
            max={range.max}
            step={range.step}
            value={slider.value}
            onChange={({ target }) =>
              useProbes.setState({ slider: { name: range.name, value: target.valueAsNumber } })
            }
          />
          <output>
            {slider.name} = {slider.value}
          </output>
        </>
      )}
      <p className="help">The slider moves these probes only. It changes neither the file nor a run.</p>
    </div>
  );
}

export function Pinned(): ReactElement {
  const { pins, slider } = useProbes();
  const findings = useEditor((state) => state.findings);
  const isSlid = findings.sliders.some(({ name }) => name === slider?.name);
  const set = useMemo(
    () => (isSlid && slider ? { [slider.name]: slider.value } : undefined),
    [isSlid, slider],
  );
  if (pins.length === 0) return <p className="empty">Click a wire and pin its picture, to keep it here.</p>;
  if (findings.faults.length > 0)
    return <p className="empty">Probes work once the flowgraph has no problems.</p>;
  return (
    <div className="scope">
      <Slider />
      {pins.map((pin) => (
        <Probe key={`${pin.name} ${pin.view}`} {...pin} set={set}>
          <IconButton icon={PinOff} label={`Unpin ${pin.name}`} onClick={() => unpin(pin)} />
        </Probe>
      ))}
    </div>
  );
}
