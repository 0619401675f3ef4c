import { ChevronDown, ChevronUp } from "lucide-react";
import { type PointerEvent, type ReactElement, useState } from "react";
import { IconButton, Tabs } from "../controls.js";
import { update, useEditor } from "../state/store.js";
import { Exports } from "./exports.js";
import { Pinned } from "./pinned.js";
import { Problems } from "./problems.js";
import { Results, RunStatus } from "./results.js";
import { Scope } from "./scope.js";

const VIEWS = { results: Results, wire: Scope, probes: Pinned, problems: Problems };

/** The panel under the canvas. Its top edge drags. */
export function Dock(): ReactElement {
  const { dock, findings, isChecking } = useEditor();
  const [height, setHeight] = useState<number>();
  const View = dock && VIEWS[dock];
  const count = findings.faults.length + findings.notes.length;
  const problems = (
    <span aria-busy={isChecking}>
      Problems <span className={count > 0 ? "count some" : "count"}>{count}</span>
    </span>
  );
  const resize = ({ currentTarget, pointerId, clientY }: PointerEvent): void => {
    if (currentTarget.hasPointerCapture(pointerId)) setHeight(innerHeight - clientY);
  };
  return (
    <section className={dock ? "dock open" : "dock"} style={{ height: dock && height }}>
      {dock && (
        <div
          className="grip"
          onPointerDown={({ currentTarget, pointerId }) => currentTarget.setPointerCapture(pointerId)}
          onPointerMove={resize}
        />
      )}
      <div className="bar">
        <Tabs
          tabs={{ results: "Results", wire: "Wire", probes: "Pinned", problems }}
          chosen={dock}
          onChoose={(chosen) => update({ dock: chosen })}
        />
        <RunStatus />
        <span className="spacer" />
        {dock === "results" && <Exports />}
        <IconButton
          icon={dock ? ChevronDown : ChevronUp}
          label={dock ? "Close the panel" : "Open the panel"}
          onClick={() => update({ dock: dock ? undefined : "results" })}
        />
      </div>
      {View && <View />}
    </section>
  );
}
