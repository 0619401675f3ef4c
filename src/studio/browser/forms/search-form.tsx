// The keys of `solve` and `optimise`, in the words of their flags.
import type { ReactElement } from "react";
import { parseSearchRange, parseSearchSpace } from "../../../experiment/design/sweep.js";
import { own } from "../../../graph/format/documents.js";
import { studyPath } from "../../model/experiment.js";
import { readTarget, readValue, searchSpaceText, targetText } from "../../model/field-text.js";
import { stringAt, tableAt, valueAt } from "../../model/json.js";
import type { Sheet } from "../../model/sheet.js";
import { attempt, put, putAll } from "../state/edits.js";
import { useEditor } from "../state/store.js";
import { Entry, Field, Section } from "./field.js";

const WORDS = {
  solve: { offer: "Solve for a parameter", parse: parseSearchRange, others: ["target"] },
  optimise: { offer: "Optimise a parameter", parse: parseSearchSpace, others: ["minimise", "maximise"] },
};

interface SearchProps {
  readonly sheet: Sheet;
  readonly pathOf: (key: string) => string[];
}

function Ranges({ sheet, pathOf, kind }: SearchProps & { readonly kind: keyof typeof WORDS }): ReactElement {
  const sliders = useEditor(({ findings }) => findings.sliders);
  const { offer, parse, others } = WORDS[kind];
  const path = pathOf(kind);
  const ranges = Object.entries(tableAt(sheet.json, ...path));
  const searched = Object.keys(WORDS).flatMap((key) => Object.keys(tableAt(sheet.json, ...pathOf(key))));
  const add = (name: string): void => {
    const { min: from = 0, max: to = 1 } = sliders.find((each) => each.name === name) ?? {};
    put([...path, name], (kind === "optimise" && own(sheet.graph.params, name)?.enum) || { from, to });
  };
  const remove = (name: string): void =>
    putAll(
      (ranges.length > 1 ? [[...path, name]] : [path, ...others.map(pathOf)]).map((place) => [
        place,
        undefined,
      ]),
    );
  const write = (name: string, text: string): void =>
    text.trim()
      ? put([...path, name], text.trim().startsWith("{") ? readValue(text) : parse(name, text))
      : remove(name);
  return (
    <>
      {ranges.map(([name, range]) => (
        <Field key={name} label={name} path={[...path, name]} onRemove={() => attempt(() => remove(name))}>
          <Entry
            aria-label={`Range of ${name}`}
            text={searchSpaceText(range)}
            onCommit={(text) => write(name, text)}
          />
        </Field>
      ))}
      {(kind === "optimise" || ranges.length === 0) && (
        <select aria-label={offer} value="" onChange={({ target }) => attempt(() => add(target.value))}>
          <option value="">+ {offer}</option>
          {Object.keys(sheet.graph.params)
            .filter((name) => !searched.includes(name))
            .map((name) => (
              <option key={name}>{name}</option>
            ))}
        </select>
      )}
    </>
  );
}

export function SearchForm({
  sheet,
  experiment,
}: {
  readonly sheet: Sheet;
  readonly experiment?: string;
}): ReactElement {
  // A key that is not yet written goes into the chosen experiment, to leave the others as they are.
  const pathOf = (key: string): string[] => {
    const written = [key, key.replace("ise", "ize")].map((each) => studyPath(sheet.json, experiment, each));
    const fresh = experiment === undefined ? [key] : ["experiments", experiment, key];
    return written.find((path) => valueAt(sheet.json, ...path) !== undefined) ?? fresh;
  };
  const has = (key: string): boolean => valueAt(sheet.json, ...pathOf(key)) !== undefined;
  return (
    <Section title="Solve and optimise">
      <Ranges sheet={sheet} pathOf={pathOf} kind="solve" />
      {has("solve") && (
        <Field
          label="target"
          path={pathOf("target")}
          help="The value that a metric should have, as in ber=1e-3."
        >
          <Entry
            aria-label="target"
            text={targetText(valueAt(sheet.json, ...pathOf("target")))}
            onCommit={(text) => put(pathOf("target"), readTarget(text))}
          />
        </Field>
      )}
      <Ranges sheet={sheet} pathOf={pathOf} kind="optimise" />
      {has("optimise") &&
        WORDS.optimise.others.map((key) => (
          <Field key={key} label={key} path={pathOf(key)}>
            <Entry
              aria-label={key}
              placeholder="a metric"
              text={stringAt(sheet.json, ...pathOf(key)) ?? ""}
              onCommit={(text) => put(pathOf(key), text.trim() || undefined)}
            />
          </Field>
        ))}
    </Section>
  );
}
