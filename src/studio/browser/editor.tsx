import { ReactFlowProvider } from "@xyflow/react";
import { X } from "lucide-react";
import { type ReactElement, useEffect } from "react";
import { Canvas } from "./canvas/canvas.js";
import { CanvasBar } from "./canvas/canvas-bar.js";
import { IconButton, Tabs } from "./controls.js";
import { Dock } from "./dock/dock.js";
import { PlotForm } from "./forms/plot-form.js";
import { Properties } from "./forms/properties.js";
import { StudyForm } from "./forms/study-form.js";
import { JsonView } from "./json-view.js";
import { Palette } from "./palette.js";
import { SaveDialog } from "./save-dialog.js";
import { listenToWindow } from "./shortcuts.js";
import { update, useEditor } from "./state/store.js";
import { Toolbar } from "./toolbar.js";

const SIDES = { properties: Properties, study: StudyForm, plot: PlotForm, json: JsonView };

export function Editor(): ReactElement {
  const { hasPalette, side, notice, question } = useEditor();
  const Side = SIDES[side];
  useEffect(listenToWindow, []);
  return (
    <ReactFlowProvider>
      <div className="editor">
        <Toolbar />
        {hasPalette && <Palette />}
        <main>
          <CanvasBar />
          <Canvas />
          <Dock />
        </main>
        <aside className={`side ${side}`}>
          <Tabs
            tabs={{ properties: "Properties", study: "Sweep and stop", plot: "Plot", json: "JSON" }}
            chosen={side}
            onChoose={(chosen) => update({ side: chosen })}
          />
          <Side />
        </aside>
      </div>
      {notice && (
        <div className="notice" role="alert">
          <p>{notice}</p>
          <IconButton icon={X} label="Dismiss" onClick={() => update({ notice: undefined })} />
        </div>
      )}
      {question && <SaveDialog question={question} />}
    </ReactFlowProvider>
  );
}
