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

/** The very origin that `naming` wants, or else the only one whose values were moved from it. */
export function findSender(signal: Signal, naming: Signal, port: string, nameOf: NameOf): Origin {
  const named = wantedOrigins(naming);
  if (named.length !== 1)
    throw new Problem(`${port} must name one sender, but its wire carries ${listSenders(named, nameOf)}`);
  const senders = [...signal.origins.values()].filter(({ kind }) => kind !== "noise");
  const exact = signal.origins.get(named[0].key);
  const related = senders.filter((origin) => isRelated(origin, named[0]));
  if (exact ?? related.length === 1) return exact ?? related[0];
  throw new Problem(
    related.length > 1
      ? `${port} names ${listSenders(named, nameOf)}, whose symbols arrive in ${related.length} arrangements`
      : `${port} names ${listSenders(named, nameOf)}, but the signal comes from ${listSenders(senders, nameOf)}`,
    "wire it from the symbols as they were sent, after any delay or reordering, and decide them with their own modulation; senders stay apart only through gains, sums and links",
  );
}
