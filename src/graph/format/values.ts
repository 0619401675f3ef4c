// Checks a parameter's value against its declaration.
import type { Value, ValueSpec } from "../../block/params.js";
import { Problem, show } from "../diagnostics.js";
import { isList } from "../expression/functions.js";
import { commaHint, readNumber } from "../text/typography.js";
import { validatorFor } from "./ajv.js";
import { matchChoice, suggestChoice } from "./choices.js";
import type { Schema } from "./schema-parts.js";

const single = (spec: ValueSpec): ValueSpec => ({ ...spec, orList: undefined, orMatrix: undefined });
const listOf = (spec: ValueSpec): ValueSpec => ({ type: "array", items: single(spec), minItems: 1 });
const MATRIX = listOf({ type: "array", items: { type: "number", orList: true }, minItems: 1 });

/** The JSON Schema of a value, once it is evaluated and tidied. */
export function valueSchema(spec: ValueSpec): Schema {
  if (spec.or) return { anyOf: [valueSchema({ ...spec, or: undefined }), { enum: spec.or }] };
  if (spec.orList) return { anyOf: [valueSchema(single(spec)), valueSchema(listOf(spec))] };
  if (spec.orMatrix) return { anyOf: [valueSchema(single(spec)), valueSchema(MATRIX)] };
  const { type, minimum, maximum, exclusiveMinimum, exclusiveMaximum, multipleOf, items, minItems } = spec;
  const limits = { minimum, maximum, exclusiveMinimum, exclusiveMaximum, multipleOf, minItems };
  return {
    type: type === "file" || type === "formula" ? "string" : type,
    enum: spec.enum,
    items: items && valueSchema(items),
    ...limits,
  };
}

const TYPE_NAMES = {
  number: "a number",
  integer: "a whole number",
  boolean: "true or false",
  string: "text",
  array: "a list",
  file: "a file's path",
  formula: "a formula",
};

const LIMIT_SIGNS = { minimum: "≥", exclusiveMinimum: ">", maximum: "≤", exclusiveMaximum: "<" } as const;

/** In words: "a whole number ≥ 1". */
export function describeSpec(spec: ValueSpec): string {
  if (spec.or && spec.or.length > 1)
    return `one of ${spec.or.join(", ")}, or ${describeSpec({ ...spec, or: undefined })}`;
  if (spec.or) return [describeSpec({ ...spec, or: undefined }), ...spec.or.map(show)].join(" or ");
  if (spec.orList) return `${describeSpec(single(spec))}, or a list of such`;
  if (spec.orMatrix) return `${describeSpec(single(spec))}, or a matrix as a list of rows`;
  if (spec.enum) return `one of ${spec.enum.join(", ")}`;
  if (spec.items)
    return `a ${spec.minItems ? `list of ${spec.minItems} or more` : "list"}, each ${describeSpec(spec.items)}`;
  const limits = Object.entries(LIMIT_SIGNS).flatMap(([key, sign]) => {
    const limit = spec[key as keyof typeof LIMIT_SIGNS];
    return limit === undefined ? [] : [`${sign} ${limit}`];
  });
  if (spec.multipleOf) limits.push(`divisible by ${spec.multipleOf}`);
  return `${spec.type ? TYPE_NAMES[spec.type] : "a value"} ${limits.join(" and ")}`.trim();
}

/** Reads a value that has only one meaning, though it is not written strictly: "16-QAM", "3", 2 for [2]. */
function tidy(spec: ValueSpec, value: Value): Value {
  const { type, items = {} } = spec;
  const word = spec.or && matchChoice(spec.or, value);
  if (word !== undefined) return word;
  if (spec.orList && isList(value)) return tidy(listOf(spec), value);
  if (spec.enum) return matchChoice(spec.enum, value) ?? value;
  if (type === "array") return (isList(value) ? value : [value]).map((item) => tidy(items, item));
  if (typeof value === "string") {
    if (type === "number" || type === "integer") return readNumber(value) ?? value;
    if (type === "boolean" && /^(true|false)$/i.test(value)) return value.toLowerCase() === "true";
  }
  if (typeof value !== "number") return value;
  if (type === "string" || type === "file") return String(value);
  // 0.1 * 30 is meant to be 3.
  return type === "integer" && Math.abs(value - Math.round(value)) < 1e-9 ? Math.round(value) : value;
}

/** Passes most good values, which saves compiling a schema for each parameter. The schema judges the rest. */
function plainlyFits(spec: ValueSpec, value: Value): boolean {
  const { type, minimum = -Infinity, maximum = Infinity, items = {}, minItems = 0 } = spec;
  const { exclusiveMinimum = -Infinity, exclusiveMaximum = Infinity } = spec;
  if (spec.multipleOf !== undefined || spec.enum?.some((choice) => choice === value) === false) return false;
  if (isList(value))
    return type === "array" && value.length >= minItems && value.every((item) => plainlyFits(items, item));
  if (typeof value !== "number") return typeof value === type;
  const isInRange =
    value >= minimum && value <= maximum && value > exclusiveMinimum && value < exclusiveMaximum;
  return isInRange && (type === "number" || (type === "integer" && Number.isInteger(value)));
}

const validators = new WeakMap<ValueSpec, (value: unknown) => boolean>();

/** Returns the value in its strict form, or throws a `Problem` that names it. */
export function checkValue(name: string, spec: ValueSpec, value: Value): Value {
  const tidied = tidy(spec, value);
  if (plainlyFits(spec, tidied)) return tidied;
  const isValid = validators.get(spec) ?? validatorFor(valueSchema(spec));
  validators.set(spec, isValid);
  if (isValid(tidied)) return tidied;
  const choices = spec.enum ?? spec.or;
  const guess = choices && suggestChoice(choices, value);
  const meantAsFormula = !choices && typeof value === "string" && /^[a-z(]|[*/^+]/i.test(value);
  const hint =
    commaHint(value) ?? (meantAsFormula ? `an expression starts with =, as in "=${value}"` : undefined);
  throw new Problem(`${name} must be ${describeSpec(spec)}, not ${show(value)}`, guess ?? hint);
}
