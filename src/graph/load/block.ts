import type { ParamSpec, Value } from "../../block/params.js";
import { Problem } from "../diagnostics.js";
import { type BlockJson, type SerialJson, isRecord } from "../format/documents.js";
import { parseConnection } from "../format/wires.js";
import {
  type BlockUse,
  type Part,
  ROUNDS,
  type Repeat,
  type Until,
  type Written,
  isComposite,
} from "../model.js";
import type { Site } from "../text/json.js";
import { Args, type Surroundings, reservedKeysOf } from "./args.js";
import { bypassOf } from "./bypass.js";
import type { FindPart } from "./params.js";
import type { Reader } from "./reader.js";
import { findPort } from "./wires.js";

export function isRequired(spec: ParamSpec): boolean {
  return spec.default === undefined && !spec.optional;
}

/** Whether a parameter must still be given, beside those that are. */
function isLacking(name: string, spec: ParamSpec, isGiven: (name: string) => boolean): boolean {
  return !isGiven(name) && (isRequired(spec) || spec.alternatives?.some(isGiven) === false);
}

function isUnfinished({ params, inputs }: Part, args: ReadonlyMap<string, Written>): boolean {
  return (
    Object.values<{ optional?: boolean }>(inputs).some(({ optional }) => !optional) ||
    Object.entries<ParamSpec>(params).some(([name, spec]) => isLacking(name, spec, (each) => args.has(each)))
  );
}

function readChain(id: string, part: Part, through: readonly string[] | undefined): Map<string, string> {
  const pairs = through?.map((text) =>
    parseConnection(text)
      .flat()
      .map((end) => end.id),
  ) ?? [[undefined, undefined]];
  return new Map(
    pairs.map(([output, input, ...more]) => {
      if (more.length > 0) throw new Problem('each entry of through is one "output -> input"');
      return [findPort(id, part, "inputs", input), findPort(id, part, "outputs", output)];
    }),
  );
}

function readUntil(id: string, part: Part, port: string, site: Site, findPart: FindPart): Until {
  if (!isComposite(part)) throw new Problem("until needs a composite, with an output that says stop");
  if (Object.hasOwn(part.outputs, ROUNDS))
    throw new Problem(`until adds an output "${ROUNDS}", which ${part.type} has already`);
  const [lastRound, pick] = ["flow.lastRound", "flow.switch"].map((type) => findPart(type, site));
  return { port: findPort(id, part, "outputs", port), lastRound, pick };
}

function readRepeat(
  id: string,
  part: Part,
  json: Value | SerialJson,
  site: Site,
  reader: Reader,
  findPart: FindPart,
): Repeat {
  if (!isRecord(json)) return { count: reader.written(json as Value, site) };
  const { serial, through, until: port } = json as unknown as SerialJson;
  const chain = reader.attempt(site.at("through"), () => readChain(id, part, through));
  const until =
    port === undefined
      ? undefined
      : reader.attempt(site.at("until"), () => readUntil(id, part, port, site, findPart));
  const isSound = chain && (until ?? port === undefined);
  return { count: isSound ? reader.written(serial, site.at("serial")) : {}, chain, until };
}

function withNamedInputs(part: Part, args: ReadonlyMap<string, Written>): Part | undefined {
  if (isComposite(part) || !part.namedInput) return part;
  const { namedInput } = part;
  const templates = [...args.values()].flatMap(({ template }) => template ?? []);
  const named = templates.flatMap(({ inputs }) => [...inputs].map((name) => [name, namedInput] as const));
  return templates.length > 0
    ? { ...part, inputs: { ...part.inputs, ...Object.fromEntries(named) } }
    : undefined;
}

export function readBlock(
  id: string,
  json: BlockJson,
  site: Site,
  around: Surroundings & { readonly findPart: FindPart; readonly isUnwired: boolean },
): BlockUse {
  const { reader: outer, findPart } = around;
  // An entry without a type was cut out for a fault of its structure.
  const part =
    "type" in json ? outer.attempt(site.at("type"), () => findPart(json.type, site.at("type"))) : undefined;
  if (!part) return { id, site, broken: true, args: new Map() };

  const reader = json.repeat === undefined ? outer : outer.with("index");
  const { values: args, surplus, isUnsure } = new Args(part, json, site, { ...around, reader });
  const named = withNamedInputs(part, args);
  const has = (key: string): boolean => json[key] !== undefined && reservedKeysOf(part).includes(key);
  const switches = (["disabled", "bypassed"] as const).filter(has);
  for (const key of switches.filter((each) => typeof json[each] !== "boolean"))
    reader.diagnostics.add(site.at(key).fault(`${key} must be true or false`, "for a condition, use when"));
  const idle =
    switches.find((key) => json[key] === true) ??
    (around.isUnwired && !isUnsure && isUnfinished(named ?? part, args) ? "spare" : undefined);
  const missing = Object.entries<ParamSpec>(part.params).filter(
    ([name, spec]) => !idle && isRequired(spec) && !args.has(name),
  );
  for (const [name, { description }] of isUnsure ? [] : missing) {
    reader.diagnostics.add(site.key.fault(`${id} (${part.type}) needs the parameter "${name}"`, description));
  }
  const setting = (key: "when" | "every" | "randomKey"): Written | undefined =>
    has(key) ? reader.written(json[key] as Value, site.at(key)) : undefined;
  const repeat =
    json.repeat === undefined
      ? undefined
      : readRepeat(id, named ?? part, json.repeat, site.at("repeat"), outer, findPart);
  const rounds = { [ROUNDS]: { description: "How many copies ran." } };
  const ported =
    isComposite(part) && isRecord(json.repeat) && "until" in json.repeat
      ? { ...part, outputs: { ...part.outputs, ...rounds } }
      : named;
  if (idle === "bypassed") {
    const place = site.at("bypassed");
    const wire = reader.attempt(place, () => bypassOf(id, ported ?? part, repeat, place, reader));
    return { id, site, part: wire, broken: !wire, args: new Map(), when: setting("when"), repeat, idle };
  }
  return {
    id,
    site,
    idle,
    part: idle ? (ported ?? part) : ported,
    broken:
      isUnsure ||
      missing.length > 0 ||
      [...args.values()].some(({ formula, template }) => !formula && !template),
    args,
    surplus,
    when: idle ? reader.written(false, site) : setting("when"),
    every: setting("every"),
    randomKey: setting("randomKey"),
    repeat,
  };
}
