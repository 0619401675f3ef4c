// Text → a document of the right structure, with each departure from the schema reported in place.
import type { ErrorObject } from "ajv";
import type { ValueSpec } from "../../block/params.js";
import { type Diagnostic, type Diagnostics, InputError, didYouMean, show, suggest } from "../diagnostics.js";
import { type Site, type Source, parseJson } from "../text/json.js";
import { commaHint, readNumber } from "../text/typography.js";
import { validatorFor } from "./ajv.js";
import { FORMAT_VERSION, isRecord } from "./documents.js";
import { type Schema } from "./schema-parts.js";
import { type DocumentKind, documentSchema } from "./schema.js";
import { describeSpec } from "./values.js";

export interface Document<T> {
  readonly json: T;
  readonly site: Site;
  /** Parts of the graph were unreadable and have been cut out, so faults of wiring would mislead. */
  readonly damaged: boolean;
}

const GRAPH_KEYS = ["params", "groups", "let", "blocks", "connections", "composites", "inputs", "outputs"];

function pathOf({ instancePath }: ErrorObject): string[] {
  return instancePath
    .split("/")
    .slice(1)
    .map((step) => step.replaceAll("~1", "/").replaceAll("~0", "~"));
}

function describeExpected(schema: Schema): string {
  const types = [schema.type ?? []].flat() as string[];
  const names = types.map((type) =>
    type === "object"
      ? "an object"
      : type === "null"
        ? "null"
        : describeSpec({ ...schema, items: undefined, type } as ValueSpec),
  );
  return names.join(" or ") || describeSpec(schema);
}

function explain(error: ErrorObject, root: Site): Diagnostic {
  const path = pathOf(error);
  const site = root.at(...path);
  const name = path.findLast((step) => !/^\d+$/.test(step)) ?? "the file";
  const schema = error.parentSchema as Schema;
  const params = error.params as Record<string, string>;
  if (error.propertyName !== undefined) {
    const hint = "a name starts with a letter, and goes on with letters, digits and _";
    return site.at(error.propertyName).key.fault(`"${error.propertyName}" cannot be a name in ${name}`, hint);
  }
  switch (error.keyword) {
    case "additionalProperties": {
      const key = params.additionalProperty;
      return site
        .at(key)
        .key.fault(`unknown key "${key}"`, suggest(key, Object.keys(schema.properties as Schema)));
    }
    case "required":
      return site.key.fault(`${name} needs "${params.missingProperty}"`);
    case "minItems":
      return site.fault(`${name} must not be empty`);
    case "pattern":
      return site.fault(`${name} must be an expression, starting with =`);
    default:
      return site.fault(
        `${name} must be ${describeExpected(schema)}, not ${show(error.data)}`,
        commaHint(error.data),
      );
  }
}

/** Replaces the value at `path`, or removes it. */
function replace(json: unknown, path: readonly string[], value?: unknown): void {
  const holder = path
    .slice(0, -1)
    .reduce((at, step) => (at as Record<string, unknown> | undefined)?.[step], json);
  if (typeof holder !== "object" || holder === null) return;
  if (value === undefined) Reflect.deleteProperty(holder, path[path.length - 1]);
  else Reflect.set(holder, path[path.length - 1], value);
}

/** Cuts a faulty part out, so that the rest can still be checked. A graph's names stay known, lest they seem misspelt. */
function cutOut(json: unknown, path: readonly string[]): void {
  const [section] = path;
  if (section === "composites" && path.length > 2)
    cutOut(Reflect.get(Reflect.get(json as object, section) as object, path[1]), path.slice(2));
  else if (!GRAPH_KEYS.includes(section) || path.length === 1) replace(json, [section]);
  else
    replace(
      json,
      path.slice(0, 2),
      section === "let" || section === "params" ? null : section === "connections" ? "" : {},
    );
}

function refuseNewer(json: Record<string, unknown>, site: Site): void {
  const version = typeof json.formatVersion === "object" ? NaN : Number(json.formatVersion);
  if (version > FORMAT_VERSION) {
    const message = `this file is in format ${version}, and this hopflow reads up to format ${FORMAT_VERSION}`;
    throw new InputError(site.at("formatVersion").fault(message, "upgrade hopflow"));
  }
}

/** Reads a JSON object against a schema. Numbers in quotes are accepted. */
export function readAgainst<T>(schema: Schema, source: Source, diagnostics: Diagnostics): Document<T> {
  const { value: json, site } = parseJson(source, diagnostics);
  if (!isRecord(json)) throw new InputError(site.fault("the file must hold one JSON object, in { }"));
  refuseNewer(json, site);
  // The library's composites are held to the schema by the tests.
  if (source.fromLibrary) return { json: json as T, site, damaged: false };

  const validate = validatorFor(schema);
  const findErrors = (): ErrorObject[] =>
    validate(json) ? [] : (validate.errors ?? []).filter(({ keyword }) => keyword !== "propertyNames");
  for (const error of findErrors()) {
    const number =
      error.keyword === "type" && typeof error.data === "string" ? readNumber(error.data) : undefined;
    if (number !== undefined) replace(json, pathOf(error), number);
  }

  let damaged = false;
  for (const error of findErrors()) {
    diagnostics.add(explain(error, site));
    const path = pathOf(error);
    const isStrayKey = error.keyword === "additionalProperties";
    if (error.propertyName === undefined && !isStrayKey && path.length > 0) cutOut(json, path);
    const stray = isStrayKey ? String(error.params.additionalProperty) : "";
    const meantGraphKey = didYouMean(stray, GRAPH_KEYS) !== undefined;
    damaged ||= path.length === 0 ? !isStrayKey || meantGraphKey : GRAPH_KEYS.includes(path[0]);
  }
  return { json: json as T, site, damaged };
}

export function readDocument<T>(kind: DocumentKind, source: Source, diagnostics: Diagnostics): Document<T> {
  return readAgainst(documentSchema(kind), source, diagnostics);
}
