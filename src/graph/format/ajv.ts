import { Ajv, type ValidateFunction } from "ajv";
import { PRECOMPILED } from "./precompiled.js";
import type { Schema } from "./schema-parts.js";

// Our own schemas are checked by the tests, so start-up need not compile the meta-schema.
export const AJV_OPTIONS = {
  allErrors: true,
  verbose: true,
  strict: false,
  strictNumbers: true,
  meta: false,
  validateSchema: false,
  inlineRefs: false,
  messages: false,
  code: { optimize: false },
};

let ajv: Ajv | undefined;

const compiled = new Map(PRECOMPILED);

export function validatorFor(schema: Schema): ValidateFunction {
  const json = JSON.stringify(schema);
  const validate = compiled.get(json) ?? (ajv ??= new Ajv(AJV_OPTIONS)).compile(JSON.parse(json) as Schema);
  compiled.set(json, validate);
  return validate;
}
