// What each kind of block does to origins. A rule gives nothing where its block's output cannot be described.
import { Problem } from "../diagnostics.js";
import { inputWires } from "../plan.js";
import { findHiddenSharing, findMisplacedCopies, findUnrelatedSenders, findUndoneFactor } from "./caveats.js";
import { moved } from "./moves.js";
import {
  type Input,
  type Place,
  inputsAt,
  isDerived,
  isObserved,
  isUnknown,
  keyOf,
  sizeAt,
} from "./place.js";
import { findSender, refuseMixture } from "./senders.js";
import {
  type Branch,
  type Origin,
  type Signal,
  byKey,
  isRelated,
  merged,
  newOrigin,
  sendersAmong,
  trusted,
  wantedOrigins,
} from "./signal.js";
import { unknown } from "./undeclared.js";

export function sent(place: Place, kind: "symbols" | "gaussian"): Signal {
  const { node, port, record, decisions } = place;
  const wires = inputWires(node);
  const format = JSON.stringify([node.type, node.params]);
  const decided = wires.flatMap((wire) => decisions.behind(wire));
  // Two of the library's mappers on the same bits send the same symbols. A user's may draw random numbers.
  const key =
    place.block.record && wires.length > 0 ? place.arrangements.keyFor(format + String(wires)) : keyOf(place);
  const [{ origin: source = undefined, size = 0 } = {}] = decided.length === 1 ? decided : [];
  const standsFor = source?.format === format && size === sizeAt(place, node.outputs[port]) && source;
  const decidedBy = decided.length > 0 ? node.path : undefined;
  const own = {
    ...newOrigin(key, kind, node.path),
    format,
    modulation: JSON.stringify(node.params.modulation),
    decidedBy,
    share: record.share === undefined ? undefined : (node.sizes[record.share] as number),
  };
  const origin = standsFor ? { ...standsFor, copy: key, decidedBy, mixedAt: undefined } : own;
  const amplitude = record.energy === undefined ? 1 : Math.sqrt(node.params[record.energy] as number);
  const [origins, wanted] = [byKey([origin]), [origin.key]];
  return { node, port, kind: "sent", branches: [], origins, wanted, amplitude, isPlain: amplitude === 1 };
}

/** The weighted sum of some inputs. A complex wire that is unknown stays so until it enters a record. */
function weighted(place: Place, inputs: readonly Input[]): Signal | undefined {
  const { node, port } = place;
  if (port && !isObserved(place, node.outputs[port]) && inputs.some(isUnknown)) return undefined;
  const isScaled = inputs.some(({ weight, signal }) => weight !== 1 || signal.isScaled);
  const common = { node, port, kind: "weighted", branches: inputs, isScaled } as const;
  if (inputs.length === 1 && !inputs[0].renamed) {
    const { origins, wanted, isPlain } = inputs[0].signal;
    return { ...common, origins, wanted, isPlain: isPlain && !isScaled };
  }
  const origins = new Map<string, Origin>();
  const wanted = new Set<string>();
  for (const { signal, renamed } of inputs) {
    for (const origin of signal.origins.values()) {
      const key = renamed?.get(origin.key) ?? origin.key;
      const known = origins.get(key);
      origins.set(key, known ? merged(known, origin, node.path) : { ...origin, key });
    }
    for (const key of signal.wanted) wanted.add(renamed?.get(key) ?? key);
  }
  const senders = sendersAmong([...wanted].flatMap((key) => origins.get(key) ?? []));
  return { ...common, origins, wanted: senders, caveat: findHiddenSharing(place, inputs) };
}

function picked(place: Place, signal: Signal): Signal {
  const { wanted: port } = place.record;
  const naming = port === undefined ? [] : inputsAt(place, port, 1);
  if (naming.length === 0) return signal;
  const keys = naming.map(
    (input) => findSender(signal, input.signal, `${place.node.path}.${port}`, place.nameOf).key,
  );
  return { ...signal, wanted: [...new Set(keys)] };
}

function weightOf({ node, record: { by } }: Place): Branch["weight"] {
  if (typeof by !== "string") return by ?? "measured";
  if (!Object.hasOwn(node.inputs, by)) return node.params[by] as number;
  return node.inputs[by].length > 0 ? node.inputs[by] : 1;
}

export function scaled(place: Place, port: string): Signal | undefined {
  const { node, record, isAssuming } = place;
  const inputs = inputsAt(place, port, weightOf(place));
  let signal = inputs.length > 0 ? weighted(place, inputs) : undefined;
  if (!signal) return undefined;
  if (record.screens || isAssuming)
    signal = { ...signal, origins: byKey([...signal.origins.values()].map(trusted)) };
  const variance = record.adds === undefined ? 0 : (node.params[record.adds] as number);
  signal = picked(place, signal);
  const more = record.addsMore === undefined ? undefined : node.inputs[record.addsMore].at(0);
  if (variance === 0 && !more) return signal;
  const noise = newOrigin(keyOf(place), "noise", node.path);
  const origins = new Map(signal.origins).set(noise.key, noise);
  return { ...signal, origins, noise: { key: noise.key, variance, more }, isPlain: false };
}

export function summed(place: Place, signs: Readonly<Record<string, number>>): Signal | undefined {
  const inputs = Object.entries(signs).flatMap(([port, sign]) => inputsAt(place, port, sign));
  const { node, plan, port } = place;
  const real = Object.keys(signs)
    .flatMap((each) => node.inputs[each])
    .some(({ wire }) => !["complex", "observation"].includes(plan.wires[wire].element));
  if (real && isObserved(place, node.outputs[port]))
    throw new Problem(`${node.path} adds real values to an observation, which no record can describe`);
  return real ? undefined : weighted(place, inputs);
}

/** The signal is the one observation, else the one wire of symbols, else Gaussian values among real gains. */
export function multiplied(place: Place, port: string): Signal | undefined {
  const { node } = place;
  const inputs = inputsAt(place, port, 1);
  const observed = inputs.filter(({ wire }) => isObserved(place, wire));
  if (observed.length > 1)
    throw new Problem(`${node.path} multiplies two observations`, "all its wires but one must be gains");
  const senders = inputs.filter(
    (input) => !isUnknown(input) && wantedOrigins(input.signal).some(({ kind }) => kind === "symbols"),
  );
  const plain = inputs.some(isDerived) ? [] : inputs.length === 1 ? inputs : senders;
  const [input, another] = observed.length > 0 ? observed : plain;
  if (!input || another) {
    const hasGaussian = !inputs.every(isUnknown) && !inputs.some(isDerived) && senders.length === 0;
    return hasGaussian
      ? { ...unknown(place), caveat: { kind: "product", at: node.path, blocks: [] } }
      : undefined;
  }
  const factors = inputs.filter((each) => each !== input);
  if (factors.some(({ signal }) => signal.isHidden)) {
    if (observed.length === 0) return undefined;
    const hint = "apply it to the time samples with channel.phaseNoise, or to y after observation.unpack";
    throw new Problem(`${node.path} would put phase noise on the record, as if the receiver knew it`, hint);
  }
  const signal = weighted(place, [
    { ...input, weight: node.inputs[port].filter((_, i) => i !== input.index) },
  ]);
  return signal && { ...signal, caveat: findUndoneFactor(place, input.signal, factors) };
}

/** On a branch, the origin that holds the named sender's symbols in places that the compiler could not follow. */
function standIn({ origins }: Signal, named: Origin): Origin | undefined {
  const related = [...origins.values()].filter(
    (origin) => origin.kind !== "noise" && (origin.lostAt ?? origin.madeFrom) && isRelated(origin, named),
  );
  return origins.has(named.key) || related.length > 1 ? undefined : related[0];
}

/** Without a port that names the sender, the branches are taken to carry the same symbols. */
export function combined(place: Place, port: string): Signal | undefined {
  const { wanted: naming } = place.record;
  const inputs = inputsAt(place, port, "measured");
  const named = (naming ? inputsAt(place, naming, 1) : []).flatMap(({ signal }) => wantedOrigins(signal));
  for (const { signal } of inputs)
    for (const origin of named) refuseMixture(signal, origin, `${place.node.path}.${naming}`, place.nameOf);
  const isUnified = named.length === 0 && inputs.every(({ signal }) => signal.wanted.length === 1);
  const unify = (input: Input): Input => {
    const { origins, wanted } = input.signal;
    const equals = isUnified
      ? [[wanted[0], inputs[0].signal.wanted[0]] as const]
      : named.map((origin) => [standIn(input.signal, origin)?.key, origin.key] as const);
    const renamed = new Map(
      [...origins.keys()].map((key) => [key, equals.find(([own]) => own === key)?.[1] ?? key]),
    );
    return [...renamed].some(([before, after]) => before !== after) ? { ...input, renamed } : input;
  };
  const signal = weighted(place, inputs.map(unify));
  const known = inputs.map((input) => input.signal).filter(({ isAssumed }) => !isAssumed);
  const copies = isUnified
    ? [known.flatMap(wantedOrigins)]
    : named.map((origin) =>
        known.flatMap((each) => standIn(each, origin) ?? each.origins.get(origin.key) ?? []),
      );
  const caveat =
    signal?.caveat ??
    (isUnified ? findUnrelatedSenders(place, inputs) : undefined) ??
    copies.map((each) => findMisplacedCopies(place, each)).find(Boolean);
  return signal && picked(place, { ...signal, caveat });
}

/** Among copies of one sender's symbols, the others have a weight of 0. Among several senders, whoever is chosen is wanted. */
export function selected(place: Place, port: string): Signal | undefined {
  const inputs = inputsAt(place, port, "measured");
  if (new Set(inputs.map(({ signal }) => String(signal.wanted))).size > 1) return moved(place, [port]);
  const signal = inputs.length > 0 ? weighted(place, inputs) : undefined;
  if (!signal) return undefined;
  // Only one copy is heard at a time, so none is mixed with another.
  const origins = [...signal.origins.values()].map((origin) => ({
    ...origin,
    mixedAt: origin.mixedAt === place.node.path ? undefined : origin.mixedAt,
    decidedBy: inputs.map((input) => input.signal.origins.get(origin.key)?.decidedBy).find(Boolean),
  }));
  const isPlain = inputs.every((input) => input.signal.isPlain);
  const isScaled = inputs.some((input) => input.signal.isScaled);
  return { ...signal, origins: byKey(origins), isPlain, isScaled, caveat: undefined };
}

export function cancelled(place: Place, port: string): Signal | undefined {
  const [[input], [known]] = [inputsAt(place, "in", 1), inputsAt(place, port, 1)];
  const name = `${place.node.path}.${port}`;
  const target = findSender(input.signal, known.signal, name, place.nameOf);
  if (known.signal.origins.size > 1)
    throw new Problem(
      `${name} must be one sender's symbols, with no noise`,
      "decide them first, with modem.slice. To cancel by another received signal, give both to combine.linear",
    );
  if (merged(target, wantedOrigins(known.signal)[0], name).mixedAt !== undefined)
    place.assume("the decisions that it cancels are right");
  const origins = new Map(input.signal.origins);
  origins.delete(target.key);
  const still = input.signal.wanted.filter((key) => key !== target.key);
  const wanted = still.length > 0 ? still : sendersAmong(origins.values());
  return {
    node: place.node,
    port: place.port,
    kind: "weighted",
    branches: [input],
    origins,
    wanted,
    cancelled: target.key,
  };
}
