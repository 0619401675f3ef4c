// How the results are drawn, and which earlier runs are drawn with them. It needs no new run.
import type { ReactElement } from "react";
import type { Value } from "../../../block/params.js";
import { checkValue } from "../../../graph/format/values.js";
import { readValue, valueText } from "../../model/field-text.js";
import { attempt, putAll } from "../state/edits.js";
import { type EarlierRun, bringBack, useRun } from "../state/run.js";
import { useEditor } from "../state/store.js";
import { studyPath } from "../../model/experiment.js";
import { valueAt } from "../../model/json.js";
import { Entry, Field, Section } from "./field.js";

const TEXTS = ["title", "xLabel", "yLabel"] as const;
const ENDS = ["xMin", "xMax", "yMin", "yMax"] as const;
const SCALES = ["xScale", "yScale"] as const;

function setKey(key: string, value: unknown): void {
  useRun.setState(({ keys }) => ({ keys: { ...keys, [key]: value } }));
}

/** Writes the form's values into each plot that is in force, so that the command line draws them too. */
function keepInFlowgraph(): void {
  const { sheet, experiment } = useEditor.getState();
  const path = studyPath(sheet?.json, experiment, "plot");
  const plot = valueAt(sheet?.json, ...path);
  const places = Array.isArray(plot) ? plot.map((_, i) => [...path, i]) : [path];
  const given = Object.entries(useRun.getState().keys).filter(([, value]) => value !== undefined);
  putAll(places.flatMap((place) => given.map(([key, value]) => [[...place, key], value] as const)));
}

function Earlier({ run }: { readonly run: EarlierRun }): ReactElement {
  const { number, label, isShown = false, progress } = run;
  const { experiment, seed } = progress.result.request;
  const change = (changes: Partial<EarlierRun>): void =>
    useRun.setState(({ earlier }) => ({
      earlier: earlier.map((each) => (each === run ? { ...run, ...changes } : each)),
    }));
  const forget = (): void =>
    useRun.setState(({ earlier }) => ({ earlier: earlier.filter((each) => each !== run) }));
  return (
    <Field
      label={`Run ${number}`}
      help={[experiment, `seed ${seed}`].filter(Boolean).join(", ")}
      onRemove={forget}
    >
      <input
        type="checkbox"
        aria-label={`Overlay run ${number}`}
        checked={isShown}
        onChange={() => change({ isShown: !isShown })}
      />
      <Entry
        aria-label={`Label of run ${number}`}
        text={label ?? ""}
        placeholder="label"
        onCommit={(text) => change({ label: text.trim() || undefined })}
      />
      <button title="Show its table, and export it" onClick={() => bringBack(run)}>
        Open
      </button>
    </Field>
  );
}

export function PlotForm(): ReactElement {
  const { keys, earlier } = useRun();
  const isTop = useEditor(({ trail }) => trail.length === 0);
  const readEnd = (key: string, text: string): unknown =>
    text.trim() ? checkValue(key, { type: "number" }, readValue(text) as Value) : undefined;
  return (
    <div className="form scrolls">
      <p className="help">These redraw the results and their exported pictures at once.</p>
      <Section title="Title and axes" isAlwaysEnabled>
        {TEXTS.map((key) => (
          <Field key={key} label={key}>
            <input
              aria-label={key}
              value={keys[key] ?? ""}
              onChange={({ target }) => setKey(key, target.value || undefined)}
            />
          </Field>
        ))}
        {ENDS.map((key) => (
          <Field key={key} label={key}>
            <Entry
              aria-label={key}
              text={valueText(keys[key])}
              onCommit={(text) => setKey(key, readEnd(key, text))}
            />
          </Field>
        ))}
        {SCALES.map((key) => (
          <Field key={key} label={key}>
            <select
              aria-label={key}
              value={keys[key] ?? ""}
              onChange={({ target }) => setKey(key, target.value || undefined)}
            >
              <option value="" />
              <option>linear</option>
              <option>log</option>
            </select>
          </Field>
        ))}
        <button disabled={!isTop} onClick={() => attempt(keepInFlowgraph)}>
          Write these into the flowgraph
        </button>
      </Section>
      <Section title="Earlier runs" isAlwaysEnabled>
        <p className="help">Each run stays here when the next starts. Tick one to lay it over the figure.</p>
        {earlier.map((run) => (
          <Earlier key={run.number} run={run} />
        ))}
      </Section>
    </div>
  );
}
