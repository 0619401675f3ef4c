import { readFileSync } from "node:fs";
import { Ajv } from "ajv";

// The flowgraph's schema is large, and optimising its code takes longer than all the checks.
const ajv = new Ajv({ strict: false, inlineRefs: false, code: { optimize: false } });
const compiled = new Map();

export const publishedSchema = (kind) => JSON.parse(readFileSync(`schemas/${kind}.schema.json`, "utf8"));

/** What a published schema finds wrong with some JSON. */
export function schemaErrors(kind, json) {
  if (!compiled.has(kind)) compiled.set(kind, ajv.compile(publishedSchema(kind)));
  const validate = compiled.get(kind);
  return validate(json) ? [] : validate.errors;
}
