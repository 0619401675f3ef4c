// The outputs that no declaration describes.
import { inputSpec, readsPreviousFrame } from "../../block/define.js";
import { movedPorts } from "../../block/record.js";
import { feedsOf, inputWires } from "../plan.js";
import { type Input, type Place, inputsAt, keyOf, sizeAt } from "./place.js";
import { type Origin, type Signal, byKey, familiesOf, newOrigin, trusted, wantedOrigins } from "./signal.js";

/** The described wires that a block's inputs are, or were made from. A port that only lends its shape does not count. */
function sourcesOf(place: Place): number[] {
  const { node, block, record, port } = place;
  if (record.unpacks && port !== "y") return [];
  const ports = Object.keys(node.inputs).filter(
    (name) => inputSpec(block, name).element !== "any" || movedPorts(record).includes(name),
  );
  const inputs = ports.flatMap((name) => inputsAt(place, name, 1));
  return [...new Set(inputs.flatMap(({ wire, signal }) => signal.sources ?? [wire]))];
}

/** The first of these wires that has one wanted sender and as many values as the block's output. */
function likeliestSource(place: Place, wires: readonly number[]): Input | undefined {
  const size = sizeAt(place, place.node.outputs[place.port]);
  const [wire, signal] =
    wires
      .map((each) => [each, place.signalAt(each)] as const)
      .find(([each, signal]) => signal?.wanted.length === 1 && sizeAt(place, each) === size) ?? [];
  return wire === undefined || !signal ? undefined : { port: "", index: 0, wire, weight: 1, signal };
}

/** Its one branch, if it has any, is the signal that it may be meant to equal. */
export function unknown(place: Place): Signal {
  const { node, port } = place;
  const sources = sourcesOf(place);
  const source = likeliestSource(place, sources);
  const own = newOrigin(keyOf(place), "symbols", node.path);
  const roots = [...own.roots, ...(source ? wantedOrigins(source.signal)[0].roots : [])];
  const behind = sources.flatMap((wire) => place.signalAt(wire) ?? []).flatMap(wantedOrigins);
  const madeFrom = [...new Set(behind.flatMap((origin) => origin.roots))];
  const isMixture = byKey(behind.filter(({ kind }) => kind === "symbols")).size > 1;
  const origins = byKey([{ ...own, roots, madeFrom, isMixture }]);
  const branches = source ? [source] : [];
  return { node, port, kind: "unknown", branches, origins, wanted: [own.key], sources, isPlain: true };
}

/** Soft symbols stand for those that their LLRs are about, though no wire has them. */
function decidedSender(place: Place): Origin | undefined {
  const { node, port, decisions } = place;
  const [decided, another] = inputWires(node).flatMap((wire) => decisions.behind(wire));
  const fits = decided && !another && decided.size === sizeAt(place, node.outputs[port]);
  return fits ? { ...decided.origin, isOpaque: true } : undefined;
}

/** It is taken to carry the symbols of an input, if one fits, and all else on it is one new origin. */
export function written(place: Place, receiver?: Signal): Signal {
  const { node, port, block } = place;
  const isDelay = readsPreviousFrame(block);
  const observed = feedsOf(node).filter(({ as }) => as.element === "observation");
  const source =
    isDelay || receiver
      ? undefined
      : likeliestSource(place, [...observed.map(({ wire }) => wire), ...sourcesOf(place)]);
  const carried = receiver ?? source?.signal;
  const [sender] = carried ? wantedOrigins(carried) : [];
  const noise = newOrigin(`${keyOf(place)} noise`, "noise", node.path);
  // Unless the flowgraph vouches for the record, its noise may hold any that came in.
  const heard = (place.isAssuming ? [] : sourcesOf(place))
    .flatMap((wire) => place.signalAt(wire) ?? [])
    .flatMap(({ origins, wanted }) => [...origins.values()].filter(({ key }) => !wanted.includes(key)));
  const roots = [...new Set([noise, ...heard].flatMap(familiesOf))];
  const wanted = sender ??
    decidedSender(place) ?? { ...newOrigin(keyOf(place), "symbols", node.path), isOpaque: true };
  return {
    node,
    port,
    kind: "written",
    branches: source ? [source] : [],
    origins: byKey([place.isAssuming ? trusted(wanted) : wanted, { ...noise, roots, lostAt: node.path }]),
    wanted: [wanted.key],
    noise: { key: noise.key, variance: NaN },
  };
}
