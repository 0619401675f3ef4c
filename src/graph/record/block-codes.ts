// What a block code does to origins. Its columns are senders of their own, and its decoder gives back what entered it.
import { Problem } from "../diagnostics.js";
import { type Place, inputsAt } from "./place.js";
import { combined } from "./rules.js";
import { listSenders } from "./senders.js";
import { type Origin, type Signal, wantedOrigins } from "./signal.js";
import { written } from "./undeclared.js";

/** The encoders must come in the order of their columns, and agree with the decoder on the parameters that both have. */
function checkEncoders(place: Place): void {
  const { node, record, nameOf } = place;
  const { wanted: port = "", numberedBy = "" } = record;
  for (const { signal, index } of inputsAt(place, port, 1)) {
    const [{ format = "[]", path }] = wantedOrigins(signal);
    const [, given = {}] = JSON.parse(format) as [string?, Record<string, unknown>?];
    if (given[numberedBy] === undefined) continue;
    for (const [name, value] of Object.entries({ ...node.params, [numberedBy]: index })) {
      const [own, other] = [value, given[name]].map((each) => JSON.stringify(each ?? null));
      if (own !== other)
        throw new Problem(
          `${node.path} needs ${name} ${own} on wire ${index} of its port ${port}, but ${nameOf(path)} has ${other}`,
        );
    }
  }
}

/** One wire at `port` comes back whole, with more noise. Several give the symbols that they have in common. */
export function estimated(place: Place, port: string): Signal | undefined {
  const { node, record, nameOf } = place;
  const [{ length }, columns] = [node.inputs[port], node.inputs[record.wanted ?? ""].length];
  if (length !== 1 && length !== columns)
    throw new Problem(
      `${node.path}.${port} has ${length} wires, but takes one, or one for each of ${columns}`,
    );
  checkEncoders(place);
  const carried = combined({ ...place, record: {} }, port);
  if (!carried) return undefined;
  const own = written(place, carried);
  if (length === 1) {
    const noise = own.origins.get(own.noise?.key ?? "") as Origin;
    const more = { wire: node.outputs[record.error ?? ""] };
    return {
      ...{ ...carried, isPlain: false, branches: [{ ...carried.branches[0], weight: 1 }] },
      origins: new Map(carried.origins).set(noise.key, noise),
      noise: { key: noise.key, variance: 0, more },
    };
  }
  if (carried.wanted.length > 1)
    throw new Problem(
      `${node.path}.${port} has wires that carry several senders, ${listSenders(wantedOrigins(carried), nameOf)}`,
      "put observation.pick or observation.cancel on each",
    );
  return { ...own, branches: carried.branches.slice(0, 1), caveat: carried.caveat };
}
