// Finds unknown words in a block's declaration. TypeScript would, but a user's module is loaded with no type check.
import type { Block } from "../block/define.js";
import type { ValueSpec } from "../block/params.js";
import { type Domain, PLANE_TYPES, type PortSpec } from "../block/ports.js";
import { type Diagnostic, InputError, suggest } from "./diagnostics.js";

const ELEMENTS = [...Object.keys(PLANE_TYPES), "number", "any"];
const DOMAINS = Object.keys({ time: 0, frequency: 0 } satisfies Record<Domain, 0>);
const PARAM_TYPES = Object.keys({
  number: 0,
  integer: 0,
  boolean: 0,
  string: 0,
  array: 0,
  file: 0,
  formula: 0,
} satisfies Record<NonNullable<ValueSpec["type"]>, 0>);

function unknownWord(place: string, kind: string, word: unknown, known: readonly string[]): Diagnostic[] {
  if (known.includes(word as string)) return [];
  if (typeof word !== "string")
    return [{ message: `${place} needs one word as its ${kind}`, hint: `choose from ${known.join(", ")}` }];
  return [{ message: `${place} has the unknown ${kind} "${word}"`, hint: suggest(word, known) }];
}

function portFaults(place: string, { element, domain }: PortSpec): Diagnostic[] {
  return [
    ...unknownWord(place, "element", element, ELEMENTS),
    ...(domain ? unknownWord(place, "domain", domain, DOMAINS) : []),
  ];
}

function paramFaults(place: string, { type, items }: ValueSpec): Diagnostic[] {
  return [
    ...(type ? unknownWord(place, "type", type, PARAM_TYPES) : []),
    ...(items ? paramFaults(`an item of ${place}`, items) : []),
  ];
}

/** Each registry that extends the library has all its blocks again. */
const checked = new WeakSet<Block>();

export function checkDeclaration(block: Block): void {
  if (checked.has(block)) return;
  const { type, params = {}, inputs = {}, outputs = {}, namedInput } = block;
  const faults = [
    ...Object.entries(params).flatMap(([name, spec]) => paramFaults(`its parameter ${name}`, spec)),
    ...Object.entries(inputs).flatMap(([name, spec]) => portFaults(`its input ${name}`, spec)),
    ...Object.entries(outputs).flatMap(([name, spec]) => portFaults(`its output ${name}`, spec)),
    ...(namedInput ? portFaults("its namedInput", namedInput) : []),
  ];
  if (faults.length > 0)
    throw new InputError(
      ...faults.map((fault) => ({ ...fault, message: `block ${type}: ${fault.message}` })),
    );
  checked.add(block);
}
