// The text of flags → values.
import type { ValueSpec } from "../block/params.js";
import { NUMBER_SPECS } from "../experiment/design/request.js";
import { parseAxis, parseSearchRange, parseSearchSpace, parseValue } from "../experiment/design/sweep.js";
import { Diagnostics, Problem } from "../graph/diagnostics.js";
import { checkValue } from "../graph/format/values.js";
import { Reader } from "../graph/load/reader.js";
import type { RunOptions } from "../node/run.js";
import type { Flags } from "./options.js";

/** Gathers the faults of all flags, to report together. */
export class FlagReader {
  private readonly reader = new Reader(new Diagnostics(), []);

  attempt<T>(action: () => T): T | undefined {
    return this.reader.attempt(undefined, action);
  }

  number(flag: string, text: string | undefined, spec: ValueSpec): number | undefined {
    return text === undefined
      ? undefined
      : (this.reader.attempt(undefined, () => checkValue(`--${flag}`, spec, text)) as number);
  }

  numbers(flag: string, texts: readonly string[] = []): number[] {
    return texts.flatMap((text) => this.number(flag, text, { type: "number" }) ?? []);
  }

  assignments<T>(
    flag: string,
    texts: readonly string[] = [],
    read: (name: string, text: string) => T,
  ): Record<string, T> {
    const entries = new Map<string, T>();
    for (const text of texts) {
      this.reader.attempt(undefined, () => {
        const [, name, value] = /^\s*([^=\s]+)\s*=\s*(.+?)\s*$/s.exec(text) ?? [];
        if (!name) throw new Problem(`--${flag} wants name=value, not "${text}"`);
        if (entries.has(name)) throw new Problem(`--${flag} gives ${name} more than once`);
        entries.set(name, read(name, value));
      });
    }
    return Object.fromEntries(entries);
  }

  /** `from:to`, of which either may be left out. */
  ends(flag: string, text: string | undefined): (number | undefined)[] {
    const ends = text?.split(":") ?? ["", ""];
    if (ends.length !== 2) this.reader.diagnostics.add({ message: `--${flag} wants from:to, not "${text}"` });
    return ends.map((end) => this.number(flag, end.trim() || undefined, { type: "number" }));
  }

  /** One number, or numbers by name. */
  numberOrNamed(
    flag: string,
    texts: readonly string[],
    spec: ValueSpec,
  ): number | Record<string, number> | undefined {
    if (texts.length <= 1 && !texts[0]?.includes("=")) return this.number(flag, texts[0], spec);
    return this.assignments(flag, texts, (_, text) => checkValue(`--${flag}`, spec, text) as number);
  }

  /** Shard 0 is shard n, so that job arrays may count from 0 or from 1. */
  shard(text: string | undefined): RunOptions["shard"] {
    if (text === undefined) return undefined;
    const [index, count] = (/^(\d{1,9})\/(\d{1,9})$/.exec(text.trim()) ?? []).slice(1).map(Number);
    if (count > 0 && index <= count) return { index: index || count, count };
    this.reader.diagnostics.add({ message: `--shard wants i/n with i from 1 to n, not "${text}"` });
  }

  finish<T>(value: T): T {
    this.reader.diagnostics.throwIfAny();
    return value;
  }
}

export function runOptionsOf(flags: Partial<Flags<"run">>, read = new FlagReader()): RunOptions {
  const rules = Object.entries({
    precision: read.number("precision", flags.precision, NUMBER_SPECS.precision),
    errors: read.number("errors", flags.errors, NUMBER_SPECS.errors),
    maxTrials: read.number("max-trials", flags["max-trials"], NUMBER_SPECS.maxTrials),
    maxSeconds: read.number("max-seconds", flags["max-seconds"], NUMBER_SPECS.maxSeconds),
    endBelow: read.number("end-below", flags["end-below"], NUMBER_SPECS.endBelow),
    endAtNoErrors: flags["end-at-no-errors"],
  }).filter(([, value]) => value !== undefined);
  return read.finish({
    experiment: flags.experiment,
    set: read.assignments("set", flags.set, (_, text) => parseValue(text)),
    sweep: read.assignments("sweep", flags.sweep, parseAxis),
    solve: flags.solve && read.assignments("solve", flags.solve, parseSearchRange),
    target: read.numberOrNamed("target", flags.target === undefined ? [] : [flags.target], {
      type: "number",
    }),
    optimise: flags.optimise && read.assignments("optimise", flags.optimise, parseSearchSpace),
    minimise: flags.minimise,
    maximise: flags.maximise,
    tolerance: read.numberOrNamed("tolerance", flags.tolerance ?? [], NUMBER_SPECS.tolerance),
    compare: flags.compare,
    stop: rules.length > 0 ? Object.fromEntries(rules) : undefined,
    trials: read.number("trials", flags.trials, NUMBER_SPECS.trials),
    trial: read.number("trial", flags.trial, NUMBER_SPECS.trial),
    seed: read.number("seed", flags.seed, NUMBER_SPECS.seed),
    threads: read.number("threads", flags.threads, NUMBER_SPECS.threads),
    probes: flags.probe && [...new Set(flags.probe)],
    blocks: flags.blocks,
    queue: flags.queue,
    rare: flags.rare,
    profile: flags.profile,
    shard: read.shard(flags.shard),
  });
}
