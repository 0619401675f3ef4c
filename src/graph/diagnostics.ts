import { distance } from "fastest-levenshtein";
import { significant } from "../dsp/math/numbers.js";

export { plural } from "../block/plural.js";

export interface Location {
  readonly file: string;
  /** Both count from 1. */
  readonly line: number;
  readonly column: number;
  readonly length: number;
  readonly lineText: string;
}

export interface Diagnostic {
  readonly message: string;
  readonly location?: Location;
  /** Context, such as the path through composites. */
  readonly notes?: readonly string[];
  /** What to do about it. */
  readonly hint?: string;
}

/** Hears of input that is accepted, though it may not be what the user meant. */
export type TakeNote = (note: string) => void;

/** A fault in what the user gave. It holds every such fault that was found. */
export class InputError extends Error {
  override readonly name = "InputError";
  readonly diagnostics: readonly Diagnostic[];

  constructor(...diagnostics: Diagnostic[]) {
    super(diagnostics.map(formatDiagnostic).join("\n\n"));
    this.diagnostics = diagnostics;
  }
}

/** A fault whose place the thrower does not know. Whoever catches it supplies that. */
export class Problem extends Error {
  constructor(
    message: string,
    readonly hint?: string,
    readonly notes?: readonly string[],
  ) {
    super(message);
  }
}

const MAX_DIAGNOSTICS = 50;

/** Gathers faults, so that one attempt reports them all. */
export class Diagnostics {
  private readonly found = new Map<string, Diagnostic>();

  get any(): boolean {
    return this.found.size > 0;
  }

  /** The same fault in each copy of a repeated block counts once. */
  add(diagnostic: Diagnostic): void {
    const { location: at, message } = diagnostic;
    const key = `${at?.file}:${at?.line}:${at?.column}:${message.replace(/\[\d+\]/g, "[]")}`;
    if (!this.found.has(key) && this.found.size < MAX_DIAGNOSTICS) this.found.set(key, diagnostic);
  }

  /** Runs `attempt`, keeping the diagnostics of an input error in place of throwing it. */
  absorb<T>(attempt: () => T, ...notes: string[]): T | undefined {
    try {
      return attempt();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      for (const each of error.diagnostics) this.add({ ...each, notes: [...(each.notes ?? []), ...notes] });
    }
  }

  throwIfAny(): void {
    if (!this.any) return;
    const place = ({ location: at }: Diagnostic): number => (at ? at.line * 1e6 + at.column : 0);
    const file = ({ location }: Diagnostic): string => location?.file ?? "";
    const sorted = [...this.found.values()].sort(
      (a, b) => file(a).localeCompare(file(b)) || place(a) - place(b),
    );
    throw new InputError(...sorted);
  }
}

const EXCERPT_WIDTH = 120;

function excerpt({ line, column, length, lineText }: Location): string[] {
  const start = column > EXCERPT_WIDTH - 20 ? column - EXCERPT_WIDTH / 2 : 0;
  const text = lineText.slice(start, start + EXCERPT_WIDTH).replace(/\p{Cc}/gu, " ");
  const offset = column - 1 - start;
  const gutter = " ".repeat(String(line).length);
  const carets = "^".repeat(Math.max(1, Math.min(length, text.length - offset)));
  return [`  ${line} | ${text}`, `  ${gutter} | ${" ".repeat(offset)}${carets}`];
}

export function formatDiagnostic({ message, location, notes = [], hint }: Diagnostic): string {
  const place = location ? `${location.file}:${location.line}:${location.column}: ` : "";
  return [
    `${place}error: ${message}`,
    ...(location ? excerpt(location) : []),
    ...notes.map((note) => `  note: ${note}`),
    ...(hint ? [`  hint: ${hint}`] : []),
  ].join("\n");
}

function nearestTo(name: string, names: readonly string[]): { nearest?: string; isNear: boolean } {
  const wanted = name.toLowerCase().slice(0, 100);
  const gap = (candidate: string): number => {
    const lower = candidate.toLowerCase();
    const contains = wanted.length > 2 && (lower.startsWith(wanted) || lower.endsWith(wanted));
    return Math.min(distance(wanted, lower), contains ? 1.5 : Infinity);
  };
  const [nearest] = names.toSorted((a, b) => gap(a) - gap(b));
  return { nearest, isNear: names.length > 0 && gap(nearest) <= Math.max(2, wanted.length / 3) };
}

/** Gives nothing unless a known name is near enough to be the one that was meant. */
export function didYouMean(name: string, known: Iterable<string>): string | undefined {
  const { nearest, isNear } = nearestTo(name, [...known]);
  return isNear ? `did you mean "${nearest}"?` : undefined;
}

/** Points from a name that is not known to the nearest that is, or lists them when none is near. */
export function suggest(name: string, known: Iterable<string>): string | undefined {
  const names = [...known];
  if (names.length === 0) return undefined;
  const [isFew, guess] = [names.length <= 16, didYouMean(name, names)];
  return (
    guess ??
    (isFew ? `choose from ${names.join(", ")}` : `the nearest is "${nearestTo(name, names).nearest}"`)
  );
}

/** A value as a message quotes it. */
export function show(value: unknown): string {
  const text = typeof value === "number" ? String(significant(value, 12)) : JSON.stringify(value);
  return text.length > 60 ? `${text.slice(0, 59)}…` : text;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
