// The published schemas: the structure of `schema.ts`, with each block type's parameters for editors to complete.
import type { ParamSpec, ValueSpec } from "../../block/params.js";
import { groupsOf, paramNames } from "../groups.js";
import { isRequired } from "../load/block.js";
import type { DeclaredParam, Group, Part } from "../model.js";
import { type Schema, ref } from "./schema-parts.js";
import { type DocumentKind, ROOTS, blockKeys, definitions } from "./schema.js";
import { describeSpec, valueSchema } from "./values.js";

export const JSON_SCHEMA_DRAFT = "http://json-schema.org/draft-07/schema#";

/** A value as it may be written: outright, as an expression, or as the single item of an array. */
function writtenSchema(spec: ValueSpec): Schema {
  const item = spec.items && writtenSchema(spec.items);
  return {
    anyOf: item ? [{ ...valueSchema(spec), items: item }, item] : [valueSchema(spec), ref("expression")],
  };
}

function paramSchema(spec: ParamSpec): Schema {
  const description = `${spec.description}\n\nIt must be ${describeSpec(spec)}.`.trim();
  return { description, default: spec.default, ...writtenSchema(spec) };
}

function hoverText({ summary, formula, notes, inputs, outputs }: Part): string {
  const ports = Object.entries({ Inputs: inputs, Outputs: outputs }).map(([side, names]) =>
    Object.keys(names).length > 0 ? `${side}: ${Object.keys(names).join(", ")}` : "",
  );
  return [summary, formula, notes, ...ports].filter(Boolean).join("\n\n");
}

function paramsOf(part: Part): Schema {
  const params = Object.entries<ParamSpec>(part.params);
  const groups = [...groupsOf(part)];
  const names = [...params, ...groups].map(([name]) => name);
  const schemaOf = (name: string): Schema =>
    Object.hasOwn(part.params, name) ? paramSchema(part.params[name]) : {};
  const groupSchema = ({ members }: Group): Schema => ({
    description: `The group of ${[...members.keys()].join(", ")}.`,
    anyOf: [
      {
        type: "object",
        properties: Object.fromEntries([...members].map(([member, name]) => [member, schemaOf(name)])),
        additionalProperties: false,
      },
      ref("expression"),
    ],
  });
  const others = [
    ...paramNames(part),
    ...params.flatMap(([, spec]) => (spec as DeclaredParam).alias ?? []),
  ].filter((name) => !names.includes(name));
  return {
    if: { properties: { type: { const: part.type } }, required: ["type"] },
    then: {
      properties: {
        type: { description: hoverText(part) },
        // A group may have any name.
        pass: { items: names.length > 0 && { anyOf: [{ enum: names }, { type: "string" }] } },
        repeat: true,
        when: true,
        every: true,
        randomKey: true,
        disabled: { type: "boolean" },
        bypassed: { type: "boolean" },
        ...Object.fromEntries(groups.map(([name, group]) => [name, groupSchema(group)])),
        ...Object.fromEntries(params.map(([name, spec]) => [name, paramSchema(spec)])),
      },
      patternProperties:
        others.length > 0 ? { [`^(${others.join("|").replaceAll(".", "\\.")})$`]: true } : undefined,
      if: {
        not: {
          anyOf: ["pass", "disabled", "bypassed", ...groups.map(([name]) => name)].map((key) => ({
            required: [key],
          })),
        },
      },
      then: { required: params.filter(([, spec]) => isRequired(spec)).map(([name]) => name) },
      additionalProperties: false,
    },
  };
}

export function publishedSchema(
  kind: DocumentKind,
  parts: readonly Part[],
  aliases: readonly Part[],
): Schema {
  const types = {
    enum: parts.map(({ type }) => type),
    enumDescriptions: parts.map(({ summary }) => summary),
  };
  // A name with no dot is an inline composite's, and one that ends in .json is a file's.
  const ownComposite = { type: "string", pattern: "^[^.]*$|\\.jsonc?$" };
  // Editors complete the members of an enum, but not what a pattern matches.
  const earlierNames = aliases.map(({ type }) => ({
    type: "string",
    pattern: `^${type.replace(".", "\\.")}$`,
  }));
  const type = { description: blockKeys.type.description, anyOf: [types, ownComposite, ...earlierNames] };
  return {
    $schema: JSON_SCHEMA_DRAFT,
    title: `hopflow ${kind}`,
    allowComments: true,
    allowTrailingCommas: true,
    ...ROOTS[kind],
    definitions: {
      ...definitions,
      expression: { type: "string", pattern: "^=" },
      block: {
        type: "object",
        properties: { ...blockKeys, type },
        required: ["type"],
        allOf: [...parts, ...aliases].map(paramsOf),
      },
    },
  };
}
