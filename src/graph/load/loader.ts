import { type Diagnostics, InputError, Problem, didYouMean, suggest } from "../diagnostics.js";
import { type CompositeJson, type FlowgraphJson, type GraphJson, own } from "../format/documents.js";
import { type Document, readDocument } from "../format/read.js";
import type { DocumentKind } from "../format/schema.js";
import { LIMITS } from "../limits.js";
import type { Composite, Flowgraph, Graph, Part } from "../model.js";
import { type Definition, type Registry, isBlock } from "../registry.js";
import { JSON_ENDING, type Files } from "../text/files.js";
import type { Site, Source } from "../text/json.js";
import { baseName, resolvePath } from "../text/paths.js";
import { readGraph } from "./graph.js";
import { Reader } from "./reader.js";

/** A graph as it is written, inside the graph whose inline composites it may also use. */
interface Nest {
  readonly json: GraphJson;
  readonly site: Site;
  readonly outer?: Nest;
}

/** A registry's composites are read once for all flowgraphs, unless they have a fault or name a file. */
const SHARED = new WeakMap<Registry, Map<Definition, Composite>>();

function hintForType(type: string, known: readonly string[]): string | undefined {
  const family = type.slice(0, type.indexOf(".") + 1);
  if (known.some((each) => each.startsWith(family))) return suggest(type, known);
  const load = "if it is a block of your own, load its module with --blocks";
  const guess = didYouMean(type, known);
  return guess ? `${guess} Or, ${load}` : load;
}

/** Reads flowgraphs and the composites that they name, and reports what is wrong whatever the parameters. */
export class Loader {
  /** Some graph has lost parts to faults, and cannot be expanded. */
  damaged = false;
  private readonly composites = new Map<unknown, Composite>();
  private readonly loading = new Map<unknown, string>();
  /** The composites that name a file, at any depth. */
  private readonly needsFiles = new Set<unknown>();

  constructor(
    private readonly registry: Registry,
    private readonly files: Files,
    private readonly diagnostics: Diagnostics,
  ) {}

  /** `namedAt` is where another flowgraph names this one. */
  flowgraph(file: string, namedAt?: Site): Flowgraph {
    const { json, site } = this.document<FlowgraphJson>("flowgraph", this.source(file, namedAt));
    const graph = this.graph({ json, site }, false);
    const reader = Reader.of(graph, this.diagnostics);
    const setting = (key: "framesPerTrial" | "warmupFrames") =>
      json[key] === undefined ? undefined : reader.written(json[key], site.at(key));
    return {
      ...graph,
      json,
      files: this.files,
      framesPerTrial: setting("framesPerTrial"),
      warmupFrames: setting("warmupFrames"),
    };
  }

  /** The block or composite that `type` means in `nest`. */
  part(type: string, nest?: Nest, namedAt?: Site): Part {
    const inlineTypes = [];
    for (let outer = nest; outer; outer = outer.outer) {
      const json = own(outer.json.composites, type);
      const site = outer.site.at("composites", type);
      if (json) return this.composite(json, type, () => ({ json, site, outer }));
      inlineTypes.push(...Object.keys(outer.json.composites ?? {}));
    }
    if (JSON_ENDING.test(type))
      return this.compositeFile(resolvePath(nest?.site.source.file ?? "", type), namedAt);
    const definition = this.registry.find(type);
    if (!definition) {
      const known = [...inlineTypes, ...this.registry.definitions.keys()];
      throw new Problem(`unknown block type "${type}"`, hintForType(type, known));
    }
    return isBlock(definition) ? definition : this.registered(type, definition);
  }

  compositeFile(file: string, namedAt?: Site): Composite {
    return this.composite(file, baseName(file), () => this.document("composite", this.source(file, namedAt)));
  }

  private registered(type: string, definition: Definition): Composite {
    const shared = SHARED.get(this.registry) ?? new Map<Definition, Composite>();
    const composite =
      shared.get(definition) ??
      this.composite(definition, definition.type, () =>
        this.document("composite", { file: type, text: JSON.stringify(definition), fromLibrary: true }),
      );
    if (!this.diagnostics.any && !this.needsFiles.has(definition))
      SHARED.set(this.registry, shared.set(definition, composite));
    return composite;
  }

  private composite(identity: unknown, type: string, read: () => Nest & { json: CompositeJson }): Composite {
    if (typeof identity === "string" || this.needsFiles.has(identity))
      for (const outer of this.loading.keys()) this.needsFiles.add(outer);
    const known = this.composites.get(identity);
    if (known) return known;
    if (this.loading.has(identity)) {
      const loop = [...this.loading.values(), type].slice([...this.loading.keys()].indexOf(identity));
      throw new Problem(`this composite includes itself: ${loop.join(" → ")}`);
    }
    if (this.loading.size >= LIMITS.nesting)
      throw new Problem(`composites nest deeper than the limit of ${LIMITS.nesting}`);
    this.loading.set(identity, type);
    try {
      const nest = read();
      const { summary = "", keywords, formula, notes, metric } = nest.json;
      const composite = { ...this.graph(nest, true), type, summary, keywords, formula, notes, metric };
      this.composites.set(identity, composite);
      return composite;
    } finally {
      this.loading.delete(identity);
    }
  }

  private graph(nest: Nest, isComposite: boolean): Graph {
    const findPart = (type: string, site: Site): Part => this.part(type, nest, site);
    return readGraph(nest.json, nest.site, isComposite, findPart, this.diagnostics, this.registry.functions);
  }

  private source(file: string, namedAt?: Site): Source {
    try {
      return { file, text: this.files.read(file) };
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      throw new InputError({ message: error.message, hint: error.hint, location: namedAt?.location });
    }
  }

  private document<T>(kind: DocumentKind, source: Source): Document<T> {
    const document = readDocument<T>(kind, source, this.diagnostics);
    this.damaged ||= document.damaged;
    return document;
  }
}
