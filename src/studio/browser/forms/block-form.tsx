import { CornerRightDown } from "lucide-react";
import type { ReactElement } from "react";
import { isRecord } from "../../../graph/format/documents.js";
import { blockKeys } from "../../../graph/format/schema.js";
import type { Box } from "../../model/drawing.js";
import { faultsUnder } from "../../model/faults.js";
import { placeholderOf } from "../../model/field-text.js";
import { tableAt } from "../../model/json.js";
import { fieldsOf, settingAt } from "../../model/settings.js";
import type { Sheet } from "../../model/sheet.js";
import { terminalText } from "../../model/wires.js";
import { colourOf } from "../canvas/elements.js";
import { FaultText } from "../controls.js";
import { attempt, put, rename, stepInto } from "../state/edits.js";
import { useEditor } from "../state/store.js";
import { Entry, Field, Section } from "./field.js";
import { Selected } from "./selected.js";
import { ValueField } from "./value-field.js";

const MODIFIERS = ["repeat", "when", "every", "randomKey"];

function Repetition({ id, sheet }: { readonly id: string; readonly sheet: Sheet }): ReactElement {
  const entry = tableAt(sheet.json, "blocks", id);
  const { repeat } = entry;
  const isSerial = isRecord(repeat);
  const path = (...keys: string[]): string[] => ["blocks", id, ...keys];
  const count = {
    type: "integer",
    minimum: 0,
    description: "Makes this many copies, each knowing its index.",
  } as const;
  return (
    <Section title="Copies and conditions" isOpen={MODIFIERS.some((key) => key in entry)}>
      <ValueField label="repeat" path={isSerial ? path("repeat", "serial") : path("repeat")} spec={count} />
      {repeat !== undefined && (
        <Field label="copies are">
          <select
            aria-label="copies are"
            value={isSerial ? "in series" : "side by side"}
            onChange={() => attempt(() => put(path("repeat"), isSerial ? repeat.serial : { serial: repeat }))}
          >
            <option>side by side</option>
            <option>in series</option>
          </select>
        </Field>
      )}
      <ValueField
        label="when"
        path={path("when")}
        spec={{}}
        help={blockKeys.when.description}
        placeholder="always"
      />
      <ValueField
        label="every"
        path={path("every")}
        spec={{ ...count, minimum: 1 }}
        help={blockKeys.every.description}
        placeholder="1"
      />
      <ValueField
        label="randomKey"
        path={path("randomKey")}
        spec={{ type: "string" }}
        help={String(blockKeys.randomKey.description)}
        placeholder="its path"
      />
    </Section>
  );
}

/** The order of the wires into an input matters to some blocks, and the canvas cannot show it. */
function Ports({ box }: { readonly box: Box }): ReactElement {
  const arrows = useEditor(({ drawing }) => drawing.arrows);
  const sourcesOf = (port: string): string[] =>
    arrows
      .filter(({ target, wire }) => target === box.id && wire.to.port === port)
      .map(({ wire }) => terminalText(wire.from));
  return (
    <Section title="Ports">
      {[...box.inputs, ...box.outputs].map(({ name, element, shape, description }, i) => (
        <p key={i} className="port">
          <b>{name}</b>{" "}
          <span style={{ color: element && colourOf(element) }}>
            {element ?? "any"} {shape && `[${shape}]`}
          </span>
          {i < box.inputs.length && ` ← ${sourcesOf(name).join(", ") || "nothing"}`}
          <span className="help">{description}</span>
        </p>
      ))}
    </Section>
  );
}

export function BlockForm({ box, sheet }: { readonly box: Box; readonly sheet: Sheet }): ReactElement {
  const values = useEditor(({ facts }) => facts?.blocks.get(box.id)?.values);
  const { id, type, kind, faults } = box;
  const part = sheet.parts.get(id);
  const fields = fieldsOf(sheet, id);
  const isGiven = (name: string): boolean =>
    fields.some(
      (field) => field.name === name && (field.passed ?? settingAt(sheet, field.path)) !== undefined,
    );
  const inFields = [
    ...fields.map(({ path }) => path),
    ...MODIFIERS.map((key) => ["blocks", id, key]),
  ].flatMap((path) => faultsUnder(faults, sheet.file, [...sheet.path, ...path]));
  return (
    <Selected title={type}>
      <p>{part?.summary}</p>
      {part?.formula && <pre>{part.formula}</pre>}
      {part?.notes && <p className="help">{part.notes}</p>}
      {kind === "composite" && (
        <button onClick={() => stepInto(id)}>
          <CornerRightDown size={14} /> Step inside
        </button>
      )}
      {faults.map((fault, i) => !inFields.includes(fault) && <FaultText key={i} fault={fault} />)}
      <Section title="Parameters">
        <Field label="id" help={kind === "sink" ? "The name of its metric." : undefined}>
          <Entry aria-label="id" text={id} onCommit={(name) => rename(id, name.trim())} />
        </Field>
        {fields.map(({ name, path, spec, passed }) => (
          <ValueField
            key={name}
            label={name}
            path={path}
            spec={spec ?? {}}
            placeholder={passed ?? (spec && placeholderOf(spec, isGiven))}
            worked={values?.get(name)}
          />
        ))}
      </Section>
      <Repetition id={id} sheet={sheet} />
      <Ports box={box} />
    </Selected>
  );
}
