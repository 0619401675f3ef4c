// Finds the sender that a wire names, among those of a signal.
import { Problem, plural } from "../diagnostics.js";
import type { NameOf } from "./remark.js";
import { type Origin, type Signal, isRelated, wantedOrigins } from "./signal.js";

/** Beyond this many, a list in a message only counts the rest. */
const MOST_LISTED = 4;

export function listed(names: Iterable<string>): string {
  const all = [...new Set(names)];
  const shown =
    all.length > MOST_LISTED + 1 ? [...all.slice(0, MOST_LISTED), `${all.length - MOST_LISTED} more`] : all;
  return shown.length > 1 ? `${shown.slice(0, -1).join(", ")} and ${shown.at(-1)}` : (shown[0] ?? "nothing");
}

export function listSenders(origins: readonly Origin[], nameOf: NameOf): string {
  return listed(
    origins.map(({ path, lag }) => nameOf(path) + (lag > 0 ? ` (${plural(lag, "frame")} earlier)` : "")),
  );
}

function keepApart(mixture: Origin, nameOf: NameOf): string {
  return `senders do not stay apart through ${nameOf(mixture.path)}; scale and add them with math.gain, math.multiply and math.add`;
}

/** Such a signal holds the named sender, but with a gain that no record knows. */
export function refuseMixture({ origins }: Signal, named: Origin, port: string, nameOf: NameOf): void {
  const mixture = [...origins.values()].find(
    ({ isMixture, madeFrom = [] }) => isMixture && named.roots.some((root) => madeFrom.includes(root)),
  );
  if (!mixture || origins.has(named.key)) return;
  const message = `${port} names ${listSenders([named], nameOf)}, whose symbols are mixed with another sender's`;
  throw new Problem(message, keepApart(mixture, nameOf));
}

function remedyFor(named: Origin, senders: readonly Origin[], nameOf: NameOf): string {
  const mixture = senders.find(({ isMixture }) => isMixture);
  if (mixture) return keepApart(mixture, nameOf);
  return named.decidedBy === named.path
    ? `the decisions of ${nameOf(named.path)} stand for a sender only if they use its modulation, and if an observation.pick before them names it among the others`
    : "wire it from the symbols as they were sent, after any delay or reordering; senders stay apart only through gains, sums and links";
}

/** The very origin that `naming` wants, or else the only one whose values were moved from it. */
export function findSender(signal: Signal, naming: Signal, port: string, nameOf: NameOf): Origin {
  const named = wantedOrigins(naming);
  if (named.length !== 1)
    throw new Problem(`${port} must name one sender, but its wire carries ${listSenders(named, nameOf)}`);
  refuseMixture(signal, named[0], port, nameOf);
  const senders = [...signal.origins.values()].filter(({ kind }) => kind !== "noise");
  const exact = signal.origins.get(named[0].key);
  const related = senders.filter((origin) => isRelated(origin, named[0]));
  if (exact ?? related.length === 1) return exact ?? related[0];
  throw new Problem(
    related.length > 1
      ? `${port} names ${listSenders(named, nameOf)}, whose symbols arrive in ${related.length} arrangements`
      : `${port} names ${listSenders(named, nameOf)}, but the signal comes from ${listSenders(senders, nameOf)}`,
    remedyFor(named[0], senders, nameOf),
  );
}
