// What the compiler knows of a complex or observed wire: y = Σ g[o]·s[o], over independent origins o of unit energy.
import type { PlanFeed, PlanNode } from "../plan.js";

export interface Origin {
  /** Equal for the same values in the same places of the same frame. */
  readonly key: string;
  readonly kind: "symbols" | "gaussian" | "noise";
  /** The block that made it. */
  readonly path: string;
  /** Frames since then. */
  readonly lag: number;
  /** The keys that its values had before they were moved. */
  readonly roots: readonly string[];
  /** Its mapper's type and parameters. A decision stands for it only if it is mapped alike. */
  readonly format?: string;
  /** For a column of a block code: its mean energy, which counts as 1 on the record. */
  readonly share?: number;
  /** Its mapper's parameter of that name, as JSON. */
  readonly modulation?: string;
  /** Tells a sender's own symbols from each relay's decisions on them, which share their key. */
  readonly copy: string;
  /** The mapper of those decisions, unless the flowgraph vouches for them. */
  readonly decidedBy?: string;
  /** No wire has its values, so a record of it cannot be tested. */
  readonly isOpaque?: boolean;
  /** The block at which a decision first met another copy, and was taken for the same symbols. */
  readonly mixedAt?: string;
  /** The block after which the compiler cannot tell where its values are. */
  readonly lostAt?: string;
  /** It is the sum of all that is too old to keep apart, and `path` is the delay that gave it. */
  readonly isLump?: boolean;
  /** The senders that it is made of, each in its own places. */
  readonly parts?: readonly Origin[];
  /** For values that no declaration describes: the roots of the senders that went into them. */
  readonly madeFrom?: readonly string[];
  /** It is made from several senders' symbols, so it stands for none of them. */
  readonly isMixture?: boolean;
}

/** Why a record may be wrong from the block `at` on. `blocks` are those that the reason names. */
export interface Caveat {
  readonly kind: "loop" | "shared" | "senders" | "places" | "factor" | "product";
  readonly at: string;
  readonly blocks: readonly string[];
}

/** One wire's part in a signal. */
export interface Branch {
  readonly port: string;
  /** Its place among the port's wires. */
  readonly index: number;
  readonly wire: number;
  /** A number, a product of wires, or whatever the block turns out to do. */
  readonly weight: number | readonly PlanFeed[] | "measured";
  /** The key that each origin has after the block, if any changes. One that is left out is gone. */
  readonly renamed?: ReadonlyMap<string, string>;
}

export interface Signal {
  readonly node: PlanNode;
  readonly port: string;
  /**
   * How it follows from its branches. `written` has the record that its block wrote. `unknown` is a complex wire
   * that no declaration describes, which counts as symbols of unit energy if it enters a record.
   */
  readonly kind: "sent" | "unknown" | "written" | "weighted" | "moved";
  readonly branches: readonly Branch[];
  readonly origins: ReadonlyMap<string, Origin>;
  /** The senders that h is the gain of. With several, |h|² is their total power. */
  readonly wanted: readonly string[];
  /** Of what is `sent`. */
  readonly amplitude?: number;
  /** The origin that the block adds. For what is `written`, its variance is v. A wire may add `more` to it. */
  readonly noise?: {
    readonly key: string;
    readonly variance: number;
    readonly more?: { readonly wire: number };
  };
  /** The origin that the block removes. */
  readonly cancelled?: string;
  /** For what is `unknown`: the described wires that it was made from. */
  readonly sources?: readonly number[];
  /** (y, 1, 0) is its record. */
  readonly isPlain?: boolean;
  /** A gain other than 1 lies between it and its sender. */
  readonly isScaled?: boolean;
  /** The flowgraph says that its record, or one that it follows from, is only what a receiver assumes. */
  readonly isAssumed?: boolean;
  /** For what is `moved`: the origin that its oldest ones become. They are independent, so their powers add. */
  readonly lumped?: string;
  /** It is or follows from phase noise, which no receiver knows. */
  readonly isHidden?: boolean;
  readonly caveat?: Caveat;
}

export function newOrigin(key: string, kind: Origin["kind"], path: string): Origin {
  return { key, kind, path, lag: 0, roots: [key], copy: key };
}

export function byKey(origins: readonly Origin[]): Map<string, Origin> {
  return new Map(origins.map((origin) => [origin.key, origin]));
}

/** An origin as the next frame sees it. */
export function delayed(origin: Origin): Origin {
  const { key, lag, roots } = origin;
  const parts = origin.parts?.map(delayed);
  return { ...origin, key: `${key}'`, lag: lag + 1, roots: roots.map((root) => `${root}'`), parts };
}

/** Whether two origins hold some of the same values, wherever they have been moved. */
export function isRelated(a: Origin, b: Origin): boolean {
  return a.roots.some((root) => b.roots.includes(root));
}

/** Its roots, whatever their frames. */
export function familiesOf({ roots }: Origin): string[] {
  return roots.map((root) => root.replace(/'+$/, ""));
}

/** An origin that the flowgraph vouches for. */
export function trusted(origin: Origin): Origin {
  return { ...origin, decidedBy: undefined, mixedAt: undefined, lostAt: undefined };
}

/** Two terms that a block adds as one origin. */
export function merged(a: Origin, b: Origin, path: string): Origin {
  const isMixed = a.copy !== b.copy && (a.decidedBy ?? b.decidedBy) !== undefined;
  return { ...a, mixedAt: a.mixedAt ?? b.mixedAt ?? (isMixed ? path : undefined) };
}

/** Those of these origins that a receiver could want: Gaussian values only if there are no symbols. */
export function sendersAmong(origins: Iterable<Origin>): string[] {
  const all = [...origins];
  const kind = all.some((origin) => origin.kind === "symbols") ? "symbols" : "gaussian";
  return [...new Set(all.filter((origin) => origin.kind === kind).map(({ key }) => key))];
}

export function wantedOrigins({ wanted, origins }: Signal): Origin[] {
  return wanted.flatMap((key) => origins.get(key) ?? []);
}

/** The keys, on a branch's own wire, of the origins that have these keys after the block. */
export function keysBefore({ renamed }: Branch, input: Signal, keys: ReadonlySet<string>): string[] {
  if (!renamed) return [...keys].filter((key) => input.origins.has(key));
  return [...renamed].filter(([, key]) => keys.has(key)).map(([before]) => before);
}

/** The origins that reach a block by more than one way, so that their gains add and not their powers. */
export function sharedOrigins({ branches }: Signal, signalAt: (wire: number) => Signal): string[] {
  if (branches.length < 2) return [];
  const [seen, shared] = [new Set<string>(), new Set<string>()];
  for (const { wire, renamed } of branches) {
    for (const key of renamed?.values() ?? signalAt(wire).origins.keys())
      (seen.has(key) ? shared : seen).add(key);
  }
  return [...shared];
}

/** Whether a block's branches share more than the sender that each of them wants. */
export function sharesOrigins(signal: Signal, signalAt: (wire: number) => Signal): boolean {
  const { wanted, branches } = signal;
  const hearsWantedAsNoise = branches.some(({ wire }) => {
    const input = signalAt(wire);
    return wanted.some((key) => input.origins.has(key) && !input.wanted.includes(key));
  });
  return hearsWantedAsNoise || sharedOrigins(signal, signalAt).some((key) => !wanted.includes(key));
}
