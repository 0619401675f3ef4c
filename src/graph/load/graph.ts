import type { Diagnostics } from "../diagnostics.js";
import type { Functions } from "../expression/functions.js";
import { type CompositeJson, own } from "../format/documents.js";
import type { Graph } from "../model.js";
import type { Site } from "../text/json.js";
import { readBlock } from "./block.js";
import { type FindPart, readParams } from "./params.js";
import { Reader } from "./reader.js";
import { readWires } from "./wires.js";

function reportClashes(json: CompositeJson, site: Site, diagnostics: Diagnostics): void {
  const clashes = [
    ["let", "params"],
    ["groups", "params"],
    ["groups", "let"],
    ["inputs", "blocks"],
    ["outputs", "blocks"],
    ["outputs", "inputs"],
  ] as const;
  for (const [section, other] of clashes) {
    for (const name of Object.keys(json[section] ?? {})) {
      if (own<unknown>(json[other], name) === undefined) continue;
      diagnostics.add(
        site.at(section, name).key.fault(`"${name}" is in both ${section} and ${other}`, "rename one"),
      );
    }
  }
  for (const section of ["params", "groups", "let"] as const) {
    for (const name of ["pi", "index"].filter(
      (builtIn) => own<unknown>(json[section], builtIn) !== undefined,
    )) {
      diagnostics.add(site.at(section, name).key.fault(`"${name}" is built in`, "choose another name"));
    }
  }
}

/** Resolves the names in a flowgraph or a composite. */
export function readGraph(
  json: CompositeJson,
  site: Site,
  isComposite: boolean,
  findPart: FindPart,
  diagnostics: Diagnostics,
  functions: Functions,
): Graph {
  const { let: lets = {}, inputs = {}, outputs = {} } = json;
  const declared = readParams(json, site, isComposite, findPart, diagnostics, functions);
  const reader = new Reader(diagnostics, declared.names.keys(), functions, Object.keys(json.blocks ?? {}));
  reportClashes(json, site, diagnostics);
  for (const [port, { wires = [] }] of Object.entries(inputs)) {
    const counts = typeof wires === "string" ? { ...declared.params, ...inputs } : declared.params;
    for (const name of [wires].flat().filter((each) => own<unknown>(counts, each) === undefined))
      diagnostics.add(site.at("inputs", port, "wires").fault(`there is no parameter "${name}"`));
  }
  // Every word counts, so that a connection with a fault still names its blocks.
  const chains = (json.connections ?? []).map((each) => (typeof each === "string" ? each : each.wire));
  const wired = new Set(chains.join(" ").match(/(?<![.\w])\w+/g));
  const blocks = new Map(
    Object.entries(json.blocks ?? {}).map(([id, entry]) => [
      id,
      readBlock(id, entry, site.at("blocks", id), {
        ...declared,
        reader,
        findPart,
        isUnwired: wired.size > 0 && !wired.has(id),
      }),
    ]),
  );
  const sink = json.metric && blocks.get(json.metric.of);
  if (json.metric && (!sink || sink.repeat || (sink.part && !sink.part.metric)))
    diagnostics.add(
      site.at("metric", "of").fault(`"${json.metric.of}" must be the id of a sink, with no repeat`),
    );
  return {
    site,
    functions,
    ...declared,
    lets: new Map(
      Object.entries(lets).map(([name, value]) => [name, reader.written(value, site.at("let", name))]),
    ),
    requirements: (json.require ?? []).map(({ that, message }, i) => ({
      that: reader.written(that, site.at("require", i, "that")),
      message,
    })),
    inputs,
    outputs,
    blocks,
    ...readWires(json.connections ?? [], site.at("connections"), { inputs, outputs, blocks }, reader),
  };
}
