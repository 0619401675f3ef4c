import { CONDITION } from "../../block/condition.js";
import { Problem } from "../diagnostics.js";
import type { Composite, Part, Repeat } from "../model.js";
import type { Site } from "../text/json.js";
import type { Reader } from "./reader.js";

/** The port that a block's signal goes through: `in` or `out`, or else the first. */
export function mainPort(part: Part, side: "inputs" | "outputs"): string | undefined {
  const names = Object.keys(part[side]).filter((name) => part[side][name] !== CONDITION);
  return names.find((name) => name === (side === "inputs" ? "in" : "out")) ?? names.at(0);
}

export function bypassedPorts(id: string, part: Part): [input: string, output: string] {
  const [input, output] = [mainPort(part, "inputs"), mainPort(part, "outputs")];
  if (input === undefined || output === undefined)
    throw new Problem(
      `${id} has no ${input === undefined ? "input" : "output"}, so it cannot be bypassed`,
      "disable it",
    );
  return [input, output];
}

/** What stands in for a bypassed block: a composite with its ports, and in it only a wire from end to end. */
export function bypassOf(
  id: string,
  part: Part,
  repeat: Repeat | undefined,
  site: Site,
  reader: Reader,
): Composite {
  const through = repeat?.chain ?? new Map([bypassedPorts(id, part)]);
  return {
    type: part.type,
    summary: part.summary,
    site,
    functions: reader.functions,
    params: {},
    groups: new Map(),
    lets: new Map(),
    names: new Map(),
    requirements: [],
    inputs: Object.fromEntries(
      Object.keys(part.inputs).map((name) => [name, { variadic: true, optional: !through.has(name) }]),
    ),
    outputs: Object.fromEntries(Object.keys(part.outputs).map((name) => [name, {}])),
    blocks: new Map(),
    wires: [...through].map(([from, to]) => ({ from: { port: from, site }, to: { port: to, site } })),
    hasLooseWire: false,
  };
}
