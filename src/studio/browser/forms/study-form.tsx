// What to run: the sweep, the stop rule and the trial, as the chosen experiment has them.
import type { ReactElement } from "react";
import type { ParamSpec, ValueSpec } from "../../../block/params.js";
import { type Table, own } from "../../../graph/format/documents.js";
import { ROOTS, definitions } from "../../../graph/format/schema.js";
import { findParam } from "../../../graph/groups.js";
import { pinnedPaths, studyPath } from "../../model/experiment.js";
import { axisText, readAxis } from "../../model/field-text.js";
import { stringAt, tableAt, valueAt } from "../../model/json.js";
import type { Sheet } from "../../model/sheet.js";
import { attempt, put } from "../state/edits.js";
import { useEditor } from "../state/store.js";
import { Entry, Field, type FieldProps, Section } from "./field.js";
import { SearchForm } from "./search-form.js";
import { ValueField } from "./value-field.js";

/** A parameter's declaration is in the words of JSON Schema, so a schema serves as one. */
const STOP_RULES = definitions.stop.properties as Table<ParamSpec>;
const KEYS = ROOTS.flowgraph.properties as Table<ParamSpec>;

function specOf({ graph }: Sheet, name: string): ParamSpec | undefined {
  return own(graph.params, findParam(graph, name) ?? name);
}

interface ListProps extends FieldProps {
  readonly path: readonly string[];
  /** Of each item. */
  readonly spec?: ValueSpec;
}

function ListField({ spec, ...field }: ListProps): ReactElement {
  const { label, path } = field;
  const text = useEditor(({ sheet }) => axisText(valueAt(sheet?.json, ...path)));
  return (
    <Field {...field}>
      <Entry aria-label={label} text={text} onCommit={(typed) => put(path, readAxis(label, typed, spec))} />
    </Field>
  );
}

function Sweep({ sheet, path }: { readonly sheet: Sheet; readonly path: readonly string[] }): ReactElement {
  const swept = Object.keys(tableAt(sheet.json, ...path));
  const others = Object.keys(sheet.graph.params).filter(
    (name) => !swept.some((key) => findParam(sheet.graph, key) === name),
  );
  const sweep = (name: string): void => {
    const spec = own(sheet.graph.params, name);
    put([...path, name], spec?.enum ?? [spec?.default ?? 0]);
  };
  return (
    <>
      {swept.map((name) => (
        <ListField
          key={name}
          label={name}
          path={[...path, name]}
          spec={specOf(sheet, name)}
          onRemove={() => attempt(() => put([...path, name], undefined))}
        />
      ))}
      <p className="help">Write from:step:to, or a list such as 1, 2, 4. The first is the x axis.</p>
      {others.length > 0 && (
        <select
          aria-label="Sweep a parameter"
          value=""
          onChange={({ target }) => attempt(() => sweep(target.value))}
        >
          <option value="">+ Sweep a parameter</option>
          {others.map((name) => (
            <option key={name}>{name}</option>
          ))}
        </select>
      )}
    </>
  );
}

export function StudyForm(): ReactElement {
  const { sheet, trail, experiment } = useEditor();
  if (!sheet || trail.length > 0)
    return <p className="empty">Step out to the flowgraph to edit its sweep and stop rule.</p>;
  const pathOf = (key: string): string[] => studyPath(sheet.json, experiment, key);
  const titleOf = (title: string, key: string): string =>
    pathOf(key).length > 1 ? `${title} of ${pathOf(key)[1]}` : title;
  const pinned = [...pinnedPaths(sheet.json, experiment)];
  return (
    <div key={experiment} className="form scrolls">
      <p className="help">{stringAt(sheet.json, "experiments", experiment ?? "", "description")}</p>
      {pinned.length > 0 && (
        <Section title={`Settings of ${experiment}`}>
          {pinned.map(([name, path]) => (
            <ValueField key={name} label={name} path={path} spec={specOf(sheet, name) ?? {}} />
          ))}
        </Section>
      )}
      <Section title={titleOf("Sweep", "sweep")}>
        <Sweep sheet={sheet} path={pathOf("sweep")} />
      </Section>
      <SearchForm sheet={sheet} experiment={experiment} />
      <Section title={titleOf("Stop rule", "stop")}>
        {Object.entries(STOP_RULES).map(([name, spec]) => {
          const field = { label: name, path: [...pathOf("stop"), name], help: spec.description };
          return spec.type === "array" ? (
            <ListField key={name} {...field} spec={spec.items} />
          ) : (
            <ValueField key={name} {...field} spec={spec} isLiteral />
          );
        })}
      </Section>
      <Section title="Title and trials">
        {["title", "rare"].map((key) => (
          <ValueField key={key} label={key} path={pathOf(key)} spec={KEYS[key]} isLiteral />
        ))}
        {["framesPerTrial", "warmupFrames"].map((key) => (
          <ValueField key={key} label={key} path={[key]} spec={{ ...KEYS[key], type: "integer" }} />
        ))}
      </Section>
    </div>
  );
}
