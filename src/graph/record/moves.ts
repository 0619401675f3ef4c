// What a block that moves values does to origins. Values in other places are other origins, until they move back.
import { inputSpec } from "../../block/define.js";
import { sizeOf } from "../../dsp/runtime/signals.js";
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
import { type Origin, type Signal, delayed, familiesOf, newOrigin, wantedOrigins } from "./signal.js";

/** One origin of one input. */
interface Arrival {
  readonly input: Input;
  readonly origin: Origin;
}

/** What some arrivals become together, or nothing if none of their values is kept. */
type Move = (arrivals: readonly Arrival[]) => Origin | undefined;

/** Several senders' values, in different places of one wire. */
function joined(origins: readonly Origin[]): Origin {
  if (origins.length === 1) return origins[0];
  const parts = origins.flatMap((origin) => origin.parts ?? origin);
  const roots = [...new Set(origins.flatMap((origin) => origin.roots))];
  return {
    ...origins[0],
    roots,
    parts,
    lag: 0,
    isOpaque: origins.some(({ isOpaque }) => isOpaque) || undefined,
  };
}

function fixedMove({ node, arrangements }: Place, positions: Int32Array): Move {
  const starts = new Map<string, number>();
  let end = 0;
  for (const [port, feeds] of Object.entries(node.inputs)) {
    for (const [index, { as }] of feeds.entries()) {
      starts.set(`${port} ${index}`, end);
      end += sizeOf(as.shape);
    }
  }
  return (arrivals) => {
    const before = new Int32Array(end).fill(-1);
    let lostAt: string | undefined;
    for (const { input, origin } of arrivals) {
      const size = sizeOf(node.inputs[input.port][input.index].as.shape);
      lostAt ??= arrangements.isBroadcast(origin, size) ? node.path : origin.lostAt;
      before.set(arrangements.labelsOf(origin, size), starts.get(`${input.port} ${input.index}`));
    }
    const labels = positions.map((position) => (position < 0 ? -1 : before[position]));
    if (labels.every((label) => label < 0)) return undefined;
    const whole = joined(arrivals.map(({ origin }) => origin));
    const { key, roots } = arrangements.originWith(labels, whole);
    // A sender that is taken out of several again is itself, with whatever was decided about it on the way.
    const part = whole.parts?.find((each) => String(each.roots) === String(roots));
    return { ...(part ?? whole), key, ...(!part && { lostAt }) };
  };
}

/** Its positions come on a wire or depend on the frame. Only the same move, or its opposite, is recognised. */
function varyingMove(place: Place, ports: readonly string[]): Move {
  const { node, port, block, record, arrangements, maxLag } = place;
  const isAlone = ports.flatMap((each) => node.inputs[each]).length === 1;
  const guides = Object.entries(node.inputs).flatMap(([each, feeds]) => (ports.includes(each) ? [] : feeds));
  const guidedAs = (type = node.type): string => `${type} ${String(guides.map(({ wire }) => wire))}`;
  return (arrivals) => {
    const [{ input }] = arrivals;
    const isDelayed = (each: Input): boolean => inputSpec(block, each.port).previous === true;
    const aged = arrivals.map(({ input, origin }) => (isDelayed(input) ? delayed(origin) : origin));
    const origin = joined(aged);
    if (arrivals.length > 1) return { ...origin, key: keyOf(place), lostAt: node.path };
    if (origin.lag > maxLag) return undefined;
    const isPlainDelay = isDelayed(input) && guides.length === 0;
    if (isAlone && (isPlainDelay || record.keepsOrder)) return origin;

    const keepsAll = isAlone && sizeAt(place, input.wire) === sizeAt(place, node.outputs[port]);
    const before =
      keepsAll && record.undoes ? arrangements.before(origin.key, guidedAs(record.undoes)) : undefined;
    if (before) return { ...origin, key: before.key, lostAt: before.lostAt };
    const settings = JSON.stringify([node.params, port, input.port, input.index]);
    const key = arrangements.keyFor(`${origin.key} ${guidedAs()} ${settings}`);
    if (keepsAll) arrangements.remember(key, guidedAs(), origin);
    return { ...origin, key, lostAt: isPlainDelay ? origin.lostAt : node.path };
  };
}

/** Whatever goes round a loop for longer than the compiler follows it is one origin: the sum of it all. */
function lumpOf(place: Place, oldest: readonly Arrival[]): Origin | undefined {
  const { node, plan, maxLag } = place;
  if (oldest.length === 0 || maxLag + 1 >= plan.framesPerTrial) return undefined;
  const roots = [...new Set(oldest.flatMap(({ origin }) => familiesOf(origin)))];
  return {
    ...newOrigin(`${keyOf(place)} oldest`, "noise", node.path),
    lag: maxLag,
    roots,
    isLump: true,
  };
}

/** What several inputs want becomes one sender. */
export function moved(place: Place, ports: readonly string[]): Signal | undefined {
  const { node, port, block, record } = place;
  const inputs = ports.flatMap((each) => inputsAt(place, each, "measured"));
  const isOpen = inputs.length > 0 && (inputs.every(isUnknown) || inputs.some(isDerived));
  if (isOpen && !isObserved(place, node.outputs[port])) return undefined;
  const positions = record.keepsOrder ? undefined : place.arrangements.positionsOf(block, node, port);
  const move = positions ? fixedMove(place, positions) : varyingMove(place, ports);

  const isJoint = inputs.length > 1 && inputs.every(({ signal }) => signal.wanted.length === 1);
  const arrivals = inputs.flatMap((input) =>
    [...input.signal.origins.values()].map((origin) => ({ input, origin })),
  );
  const isJoined = ({ input, origin }: Arrival): boolean =>
    isJoint && origin === wantedOrigins(input.signal)[0];
  const groups = [
    arrivals.filter(isJoined),
    ...arrivals.filter((each) => !isJoined(each)).map((each) => [each]),
  ];

  const origins = new Map<string, Origin>();
  const renamed = new Map(inputs.map((input) => [input, new Map<string, string>()]));
  const become = (group: readonly Arrival[], origin?: Origin): void => {
    if (!origin) return;
    origins.set(origin.key, origin);
    for (const { input, origin: before } of group) renamed.get(input)?.set(before.key, origin.key);
  };
  for (const group of groups) if (group.length > 0) become(group, move(group));
  const oldest = arrivals.filter(
    ({ input, origin }) => inputSpec(block, input.port).previous && !renamed.get(input)?.has(origin.key),
  );
  const lump = lumpOf(place, oldest);
  become(oldest, lump);

  const branches = inputs.map((input) => ({ ...input, renamed: renamed.get(input) }));
  const wanted = branches.flatMap(({ signal, renamed }) =>
    signal.wanted.flatMap((key) => renamed?.get(key) ?? []),
  );
  return {
    ...{ node, port, kind: "moved", branches, origins, lumped: lump?.key },
    wanted: [...new Set(wanted)].filter((key) => key !== lump?.key),
    isPlain: inputs.every(({ signal }) => signal.isPlain),
    isScaled: inputs.some(({ signal }) => signal.isScaled),
  };
}
