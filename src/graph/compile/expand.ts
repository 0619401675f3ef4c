// Turns `repeat`, `when` and composites into a tree of block instances with their parameter values.
import type { AnyParams } from "../../block/define.js";
import type { DataFile, ParamSpec, Value } from "../../block/params.js";
import type { Recording } from "../../block/recording.js";
import type { Term } from "../../dsp/math/formula.js";
import { type Diagnostics, Problem, show } from "../diagnostics.js";
import { LIMITS, withCommas } from "../limits.js";
import { isRequired } from "../load/block.js";
import { inspectRecording } from "../load/recording.js";
import { type BlockUse, type Composite, type Part, ROUNDS, isComposite } from "../model.js";
import type { Files } from "../text/files.js";
import { Abandoned, Scope, unlessAbandoned } from "./scope.js";

/** The inside of the flowgraph, or of one instance of a composite. */
export interface Level {
  readonly scope: Scope;
  readonly owner?: Instance;
  /** The copies of each block. `when` leaves gaps, and a block with a fault has no entry. */
  readonly copies: Map<string, (Instance | undefined)[]>;
  /** For each repeat with `until`: the block that gives each of its outputs. */
  readonly exits: Map<string, ReadonlyMap<string, Instance>>;
}

export interface Instance {
  readonly path: string;
  /** What names its random numbers: its path, unless it or a composite around it has a `randomKey`. */
  readonly randomKey: string;
  /** The numbers of the copies that it is, or is in: `[1][0]`. */
  readonly copy: string;
  readonly use: BlockUse;
  readonly part: Part;
  readonly index: number;
  readonly level: Level;
  readonly params: AnyParams;
  /** Frames from one firing to the next, with those of the composites around it. */
  readonly every: number;
  /** For a block that `until` adds: the output of each copy that it takes. */
  readonly gathers?: string;
  inside?: Level;
}

export const CONDITION = { type: "boolean" } as const;
export const COUNT = { type: "integer", minimum: 0 } as const;
/** With a description, null is allowed. It stands for one block whose path has no number. */
const COPIES = { ...COUNT, description: "" } as const;
const TEXT = { type: "string" } as const;
const PERIOD = { type: "integer", minimum: 1 } as const;

export function reportAt({ level, use }: Instance, problem: Problem): void {
  level.scope.report(use.site.key, problem);
}

/** The path of the library's block that an instance is a part of, as the flowgraph's author knows it. */
export function libraryBlockAround({ use, level: { owner } }: Instance): string | undefined {
  return use.site.source.fromLibrary && owner ? (libraryBlockAround(owner) ?? owner.path) : undefined;
}

/** A key is the same wherever its block stands, unless it starts with `./`. Copies of a composite still draw apart. */
function randomKeyOf({ id, randomKey }: BlockUse, { scope, owner }: Level, index: number): string {
  const key = randomKey ? (scope.evaluate("randomKey", randomKey, TEXT, index) as string) : `./${id}`;
  if (!key.startsWith("./")) return key + (owner?.copy ?? "");
  return owner ? owner.randomKey + key.slice(1) : key.slice(2);
}

/** An instance, and the composites around it, that are copies of a repeat with `until`. */
export function roundsAround(instance: Instance | undefined): Instance[] {
  if (!instance) return [];
  const isRound = instance.use.repeat?.until && instance.gathers === undefined;
  return [...roundsAround(instance.level.owner), ...(isRound ? [instance] : [])];
}

/** One block finds the last round that ran, and one for each output picks that round's. */
function exitsOf(
  { id, repeat }: BlockUse,
  copies: readonly (Instance | undefined)[],
): Map<string, Instance> | undefined {
  const first = copies.find(Boolean);
  if (!first || !repeat?.until) return undefined;
  const { port: condition, lastRound, pick } = repeat.until;
  const { owner } = first.level;
  const exits = Object.keys(first.part.outputs).map((port): [string, Instance] => {
    const path = `${owner ? `${owner.path}/` : ""}${id}/${port}`;
    const [part, gathers] = port === ROUNDS ? [lastRound, condition] : [pick, port];
    return [port, { ...first, path, randomKey: path, part, params: {}, gathers, inside: undefined }];
  });
  return new Map(exits);
}

export class Expander {
  /** Every instance, each composite before its contents. */
  readonly instances: Instance[] = [];
  private room: number = LIMITS.blocks;

  constructor(
    private readonly files: Files,
    private readonly diagnostics: Diagnostics,
  ) {}

  /** Gives nothing if the graph's own parameters are at fault, since every block would then seem to be. */
  expand(scope: Scope, owner?: Instance): Level | undefined {
    if (!this.meetsRequirements(scope)) return undefined;
    const level: Level = { scope, owner, copies: new Map(), exits: new Map() };
    for (const use of scope.graph.blocks.values()) {
      const copies = unlessAbandoned(() => this.makeCopies(use, level));
      if (copies) level.copies.set(use.id, copies);
      const exits = copies && exitsOf(use, copies);
      if (!exits) continue;
      level.exits.set(use.id, exits);
      this.instances.push(...exits.values());
    }
    return level;
  }

  private meetsRequirements(scope: Scope): boolean {
    const { params, requirements } = scope.graph;
    const values = Object.keys(params).map((name) => unlessAbandoned(() => scope.lookup(name)));
    if (values.includes(undefined)) return false;
    const results = requirements.map(({ that, message }) => {
      const holds = unlessAbandoned(() => scope.evaluate("that", that, CONDITION));
      if (holds === false)
        scope.report(that.site, new Problem(message, undefined, scope.describe(that.formula?.names ?? [])));
      return holds;
    });
    return results.every(Boolean);
  }

  private makeCopies(use: BlockUse, level: Level): (Instance | undefined)[] {
    const { part, repeat, when } = use;
    if (!part || use.broken || this.room < 0) throw new Abandoned();
    const { scope, owner } = level;
    const isKept = (index: number): boolean =>
      !when || scope.evaluate("when", when, CONDITION, index) === true;
    if (!when?.formula?.names.has("index") && !isKept(0)) return [];

    const copies = repeat && (scope.evaluate("repeat", repeat.count, COPIES) as number | null);
    const count = copies ?? 1;
    this.room -= count;
    if (this.room < 0) {
      const message = `with ${use.id}, the graph has more than the limit of ${withCommas(LIMITS.blocks)} blocks`;
      scope.report(repeat?.count.site ?? use.site.key, new Problem(message));
      throw new Abandoned();
    }
    return Array.from({ length: count }, (_, index) => {
      if (!isKept(index)) return undefined;
      const number = typeof copies === "number" ? `[${index}]` : "";
      this.refuseSurplus(use, part, scope);
      const instance: Instance = {
        path: `${owner ? `${owner.path}/` : ""}${use.id}${number}`,
        randomKey: randomKeyOf(use, level, index) + number,
        copy: (owner?.copy ?? "") + number,
        use,
        part,
        index,
        level,
        params: this.bindParams(use, part, scope, index),
        every: this.periodOf(use, part, level, index),
      };
      this.instances.push(instance);
      if (isComposite(part)) this.enter(instance, part);
      return instance;
    });
  }

  private refuseSurplus({ id, surplus = [] }: BlockUse, { type }: Part, scope: Scope): void {
    for (const { name, written, neutral } of surplus) {
      const value = scope.evaluate(name, written);
      if ([value].flat().every((each) => each === null || each === neutral)) continue;
      const message = `${id} (${type}) would ignore ${name}, which is ${show(value)}`;
      scope.report(
        written.site,
        new Problem(message, "leave it out, use a block that has it, or pass the other members one by one"),
      );
      throw new Abandoned();
    }
  }

  private periodOf(use: BlockUse, part: Part, { scope, owner }: Level, index: number): number {
    const own = use.every ? (scope.evaluate("every", use.every, PERIOD, index) as number) : 1;
    const every = own * (owner?.every ?? 1);
    if (isComposite(part) || !(part.metric ?? part.stream)) return every;
    if (roundsAround(owner).length > 0) {
      const hint = "give its signal to an output of the composite, and measure that outside";
      scope.report(
        use.site.key,
        new Problem(`${use.id} must see every frame, but its round may be skipped`, hint),
      );
      throw new Abandoned();
    }
    if (every === 1) return every;
    const hint = "take it out from under every";
    scope.report(use.site.key, new Problem(`${use.id} must see every frame, not one in ${every}`, hint));
    throw new Abandoned();
  }

  private enter(instance: Instance, composite: Composite): void {
    const { path, use, level, params } = instance;
    const owner = { path, type: composite.type, site: use.site, scope: level.scope };
    const given = (name: string) => params[name] as Value | undefined;
    instance.inside = this.expand(new Scope(composite, given, this.diagnostics, owner), instance);
    if (!instance.inside) throw new Abandoned();
  }

  /** A composite works out its own defaults, which may be expressions, and hands files on by name. */
  private bindParams(use: BlockUse, part: Part, scope: Scope, index: number): AnyParams {
    const bind = (name: string, spec: ParamSpec): Value | DataFile | Recording | Term | undefined => {
      const written = use.args.get(name);
      const value = written?.template
        ? undefined
        : ((written ? scope.evaluate(name, written, spec, index) : null) ?? undefined);
      try {
        if (written?.template)
          return written.template.fill((each) => (each === "index" ? index : scope.lookup(each)));
        if (value === undefined && isRequired(spec))
          throw new Problem(`${use.id} needs a value for "${name}"`);
        if (isComposite(part) || value === undefined) return isComposite(part) ? value : spec.default;
        if (spec.isRecording) return inspectRecording(String(value), this.files);
        return spec.type === "file" ? { name: String(value), text: this.files.read(String(value)) } : value;
      } catch (error) {
        if (!(error instanceof Problem)) throw error;
        scope.report(written?.site, error);
        throw new Abandoned();
      }
    };
    const entries = Object.entries<ParamSpec>(part.params).map(([name, spec]) =>
      unlessAbandoned(() => [name, bind(name, spec)] as const),
    );
    if (entries.includes(undefined)) throw new Abandoned();
    return Object.fromEntries(entries.filter((entry) => entry !== undefined));
  }
}
