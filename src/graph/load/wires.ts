import { CONDITION } from "../../block/condition.js";
import { Problem, suggest } from "../diagnostics.js";
import { type GraphJson, own } from "../format/documents.js";
import { type EndSyntax, parseConnection } from "../format/wires.js";
import { type End, type Graph, type Part, type Wire, isComposite, usesIndex } from "../model.js";
import type { Site } from "../text/json.js";
import type { Reader } from "./reader.js";

type Side = "inputs" | "outputs";
type Names = Pick<Graph, "inputs" | "outputs" | "blocks">;

const OTHER_SIDE = { inputs: "outputs", outputs: "inputs" } as const;

/** The named port; or, with no name, the only one beside a condition, or the one called `in` or `out`. */
export function findPort(id: string, part: Part, side: Side, name: string | undefined): string {
  const names = Object.keys(part[side]);
  const noun = side.slice(0, -1);
  const plain = names.filter((each) => part[side][each] !== CONDITION);
  const port = name ?? (plain.length === 1 ? plain[0] : side === "inputs" ? "in" : "out");
  if (names.includes(port)) return port;
  if (plain.length === 0) throw new Problem(`${id} (${part.type}) has no ${side}`);
  if (name === undefined) {
    throw new Problem(
      `${id} has several ${side}`,
      `name one: ${plain.map((each) => `${id}.${each}`).join(", ")}`,
    );
  }
  const isReversed = Object.hasOwn(part[OTHER_SIDE[side]], name);
  const message = isReversed
    ? `${id}.${name} is not an ${noun}`
    : `${id} (${part.type}) has no ${noun} "${name}"`;
  throw new Problem(
    message,
    (side === "inputs" ? whyNoInput(part, name) : undefined) ?? suggest(name, names),
  );
}

function whyNoInput(part: Part, name: string): string | undefined {
  if (Object.hasOwn(part.params, name))
    return `${name} is a parameter, which is fixed before the run. For a gain that comes on a wire, use math.multiply; for a noise variance, the input variance of channel.awgn`;
  if (!isComposite(part) && part.namedInput)
    return `its inputs are ${Object.keys(part.inputs).join(", ")}: the names in its formula that are not a parameter or a let`;
}

function readIndex(index: string, site: Site, reader: Reader): End["index"] {
  return index.trim() === "*" ? "all" : { ...reader.with("index").written(`=${index}`, site), site };
}

/** In the middle of a chain, an end's port belongs to whichever side has it, and the other side takes its default. */
function resolveEnd(
  syntax: EndSyntax,
  side: Side,
  inMiddle: boolean,
  site: Site,
  names: Names,
  reader: Reader,
): End | undefined {
  const { id, port, index } = syntax;
  const use = names.blocks.get(id);
  if (!use) {
    if (own(names[OTHER_SIDE[side]], id) && port === undefined && index === undefined)
      return { port: id, site };
    if (side === "outputs" && own(names.inputs, id) && index !== undefined)
      return { port: id, index: readIndex(index, site, reader), site };
    if (own(names.inputs, id))
      throw new Problem(`"${id}" is an input of this composite, so wires start at it`);
    if (own(names.outputs, id))
      throw new Problem(`"${id}" is an output of this composite, so wires end at it`);
    const known = [...names.blocks.keys(), ...Object.keys(names.inputs), ...Object.keys(names.outputs)];
    throw new Problem(`there is no block "${id}"`, suggest(id, known));
  }
  if (!use.part) return side === "inputs" ? { id, port: port ?? "", site } : undefined;
  const isOutput = port !== undefined && Object.hasOwn(use.part.outputs, port);
  const namesOtherSide = inMiddle && isOutput === (side === "inputs");
  const end = { id, port: findPort(id, use.part, side, namesOtherSide ? undefined : port), site };
  if (index === undefined) return end;
  if (side === "outputs" && use.repeat?.until && index.trim() !== "0")
    throw new Problem(
      `${id} may stop early, so a wire can start at no copy but the first`,
      `write ${id}.${end.port}, which is that of the last copy that ran`,
    );
  if (index.trim() === "*") return side === "outputs" ? { ...end, index: "all" } : end;
  // A composite's output may have several wires, such as one for each antenna.
  if (!use.repeat && !(side === "outputs" && isComposite(use.part)))
    throw new Problem(`${id} has no repeat, so it has no copy [${index}]`);
  return { ...end, index: readIndex(index, site, reader) };
}

export function readWires(
  connections: NonNullable<GraphJson["connections"]>,
  listSite: Site,
  names: Names,
  reader: Reader,
): Pick<Graph, "wires" | "hasLooseWire"> {
  const wires: Wire[] = [];
  let hasLooseWire = false;
  connections.forEach((connection, i) => {
    const isPlain = typeof connection === "string";
    const site = listSite.at(i, "wire");
    const when = isPlain ? undefined : reader.written(connection.when, listSite.at(i, "when"));
    const stages =
      connection === ""
        ? []
        : reader.attempt(site, () => parseConnection(isPlain ? connection : connection.wire));
    hasLooseWire ||= !stages;
    const resolve = (stage: number, side: Side): (End | undefined)[] =>
      (stages?.[stage] ?? []).map((syntax) => {
        const endSite = site.within(syntax.offset, syntax.length);
        const inMiddle = stage > 0 && stage + 1 < (stages?.length ?? 0);
        return reader.attempt(endSite, () => resolveEnd(syntax, side, inMiddle, endSite, names, reader));
      });
    for (let stage = 1; stage < (stages?.length ?? 0); stage++) {
      const sources = resolve(stage - 1, "outputs");
      for (const to of resolve(stage, "inputs")) {
        if (to && usesIndex(to) && sources.some((from) => from && usesIndex(from)))
          reader.diagnostics.add(
            to.site.fault("only one end of a wire can use index, which counts the other end"),
          );
        if (to) wires.push(...sources.map((from) => ({ from, to, when })));
        else hasLooseWire = true;
      }
    }
  });
  return { wires, hasLooseWire };
}
