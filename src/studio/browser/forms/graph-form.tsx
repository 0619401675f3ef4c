// What the graph on show has besides its blocks.
import type { ReactElement } from "react";
import { isRecord, own } from "../../../graph/format/documents.js";
import { checkNewName, namesIn } from "../../model/blocks.js";
import { overrideOf, pinnedPath } from "../../model/experiment.js";
import { placeholderOf } from "../../model/field-text.js";
import { stringAt, tableAt } from "../../model/json.js";
import { type GroupFields, groupFields } from "../../model/settings.js";
import type { Sheet } from "../../model/sheet.js";
import { attempt, put } from "../state/edits.js";
import { useEditor } from "../state/store.js";
import { Entry, type FieldProps, Section } from "./field.js";
import { ValueField } from "./value-field.js";

interface ValuesProps {
  readonly sheet: Sheet;
  readonly section: "params" | "let";
}

function NewValue({ sheet, section }: ValuesProps): ReactElement {
  const label = section === "params" ? "New parameter" : "New shared value";
  const add = (typed: string): void => {
    const name = typed.trim();
    checkNewName(name, namesIn(sheet, "params", "groups", "let"));
    put([section, name], 0);
  };
  return <Entry aria-label={label} placeholder={`+ ${label}: type its name`} text="" onCommit={add} />;
}

/** A parameter's field edits the value that a run will use, and says why that may not be its default. */
function useOverrides(sheet: Sheet): (name: string) => Partial<FieldProps> {
  const { facts, experiment, trail } = useEditor();
  return (name) => {
    if (trail.length > 0) return { remark: `${facts?.values.get(name) ?? "unknown"} in this use` };
    const path = pinnedPath(sheet, experiment, name);
    if (path) return { path, remark: `set by ${path[1]}` };
    return overrideOf(sheet, experiment, name) ? { remark: "swept in a run" } : {};
  };
}

function Values({ sheet, section }: ValuesProps): ReactElement {
  const { facts } = useEditor();
  const overridesOf = useOverrides(sheet);
  return (
    <>
      {Object.entries(tableAt(sheet.json, section)).map(([name, entry]) => {
        const spec = section === "params" ? own(sheet.graph.params, name) : undefined;
        return (
          <ValueField
            key={name}
            label={name}
            path={spec && isRecord(entry) ? [section, name, "default"] : [section, name]}
            spec={spec ?? {}}
            placeholder={spec && placeholderOf(spec)}
            worked={facts?.values.get(name)}
            {...(spec && overridesOf(name))}
            onRemove={() => attempt(() => put([section, name], undefined))}
          />
        );
      })}
      <NewValue sheet={sheet} section={section} />
    </>
  );
}

function Group({ sheet, group, fields, passed }: GroupFields & { readonly sheet: Sheet }): ReactElement {
  const { facts } = useEditor();
  const overridesOf = useOverrides(sheet);
  return (
    <Section title={`Group: ${group}`}>
      {passed.length > 0 && <p className="help">Passes this graph's {passed.join(", ")}.</p>}
      {fields.map(({ name, member, path, spec }) => (
        <ValueField
          key={name}
          label={member}
          path={path}
          spec={spec}
          placeholder={placeholderOf(spec)}
          worked={facts?.values.get(name)}
          {...overridesOf(name)}
        />
      ))}
    </Section>
  );
}

export function GraphForm({ sheet }: { readonly sheet: Sheet }): ReactElement {
  const { trail } = useEditor();
  const isTop = trail.length === 0;
  return (
    <>
      <header>
        <h2>{isTop ? (stringAt(sheet.json, "title") ?? "Flowgraph") : trail.at(-1)}</h2>
      </header>
      <p className="help">{stringAt(sheet.json, isTop ? "description" : "summary")}</p>
      <Section title={isTop ? "Parameters" : "Defaults of parameters"}>
        <Values sheet={sheet} section="params" />
      </Section>
      {groupFields(sheet).map((group) => (
        <Group key={group.group} sheet={sheet} {...group} />
      ))}
      <Section title="Shared values">
        <Values sheet={sheet} section="let" />
      </Section>
    </>
  );
}
