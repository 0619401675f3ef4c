import type { NormalEquations, SymbolTree } from "./symbol-tree.js";

/** Finds the least cost of a tree, and for each bit the least with that bit 0 and with it 1, which give max-log LLRs. */
abstract class TreeSearch {
  /** The best candidate's label of each symbol. */
  readonly labels: Int32Array;
  protected readonly bits: number;
  /** By level, bit and value. */
  protected readonly least: Float64Array;
  protected best = NaN;

  /** LLRs are clipped to ±`limit`. */
  constructor(
    protected readonly tree: SymbolTree,
    protected readonly limit: number,
  ) {
    this.bits = Math.log2(tree.size);
    this.labels = new Int32Array(tree.symbols);
    this.least = new Float64Array(2 * tree.symbols * this.bits);
  }

  run(equations: NormalEquations): void {
    this.tree.load(equations);
    this.best = Infinity;
    this.least.fill(Infinity);
    this.explore();
  }

  /** Writes a symbol's LLRs from `out[at]` on. */
  writeLlrs(symbol: number, out: Float32Array, at: number): void {
    const { least, limit, bits } = this;
    for (let bit = 0, i = 2 * bits * this.tree.order.indexOf(symbol); bit < bits; bit++, i += 2)
      out[at + bit] = Math.max(-limit, Math.min(limit, least[i + 1] - least[i]));
  }

  protected abstract explore(): void;

  /** Takes note of the candidate whose labels start at `path[first]`. */
  protected reach(path: Int32Array, first: number, cost: number): void {
    const { least, bits, labels } = this;
    const isBest = cost < this.best;
    if (isBest) this.best = cost;
    for (let level = 0, i = 0; level < labels.length; level++) {
      if (isBest) labels[this.tree.order[level]] = path[first + level];
      for (let shift = bits - 1; shift >= 0; shift--, i += 2) {
        const at = i + ((path[first + level] >> shift) & 1);
        if (cost < least[at]) least[at] = cost;
      }
    }
  }
}

/** Depth first, nearest points first. It leaves a branch that can change no result, so it is exact. */
export class SphereSearch extends TreeSearch {
  private readonly path = new Int32Array(this.tree.symbols);
  private readonly costs = new Float64Array(this.tree.symbols * this.tree.size);

  protected explore(level = 0, before = 0): void {
    const { tree, path, costs } = this;
    const first = level * tree.size;
    tree.expand(level, path, 0, costs, first);
    for (let tried = 0; tried < tree.size; tried++) {
      let nearest = first;
      for (let i = first + 1; i < first + tree.size; i++) if (costs[i] < costs[nearest]) nearest = i;
      const cost = before + costs[nearest];
      if (!this.matters(cost, level)) return;
      costs[nearest] = Infinity;
      path[level] = nearest - first;
      if (level + 1 === tree.symbols) this.reach(path, 0, cost);
      else if (this.matters(cost, level + 1)) this.explore(level + 1, cost);
    }
  }

  /** Whether a candidate of this cost, with the path's first `fixed` levels, could lower one of the least costs. */
  private matters(cost: number, fixed: number): boolean {
    const { least, bits, path } = this;
    if (!(cost < this.best + this.limit)) return false;
    for (let i = 2 * fixed * bits; i < least.length; i++) if (cost < least[i]) return true;
    for (let level = 0, i = 0; level < fixed; level++) {
      for (let shift = bits - 1; shift >= 0; shift--, i += 2)
        if (cost < least[i + ((path[level] >> shift) & 1)]) return true;
    }
    return false;
  }
}

/** Breadth first, keeping the best paths of each level. Its time is fixed, and it may miss the best candidate. */
export class KBestSearch extends TreeSearch {
  private readonly steps = new Float64Array(this.tree.size);
  /** Of the survivors, and of those that are to follow them, best first. */
  private paths: Int32Array;
  private nextPaths: Int32Array;
  private costs: Float64Array;
  private nextCosts: Float64Array;
  /** For each of the latter, its survivor × the tree's size + its point. */
  private readonly choices: Int32Array;

  constructor(tree: SymbolTree, limit: number, survivors: number) {
    super(tree, limit);
    this.paths = new Int32Array(survivors * tree.symbols);
    this.nextPaths = new Int32Array(survivors * tree.symbols);
    this.costs = new Float64Array(survivors);
    this.nextCosts = new Float64Array(survivors);
    this.choices = new Int32Array(survivors);
  }

  protected explore(): void {
    const { symbols, size } = this.tree;
    let count = 1;
    this.costs[0] = 0;
    for (let level = 0; level < symbols; level++) {
      const { paths, nextPaths, costs, nextCosts, choices } = this;
      count = this.choose(level, count);
      for (let i = 0; i < count; i++) {
        const parent = Math.floor(choices[i] / size) * symbols;
        for (let before = 0; before < level; before++)
          nextPaths[i * symbols + before] = paths[parent + before];
        nextPaths[i * symbols + level] = choices[i] % size;
      }
      this.paths = nextPaths;
      this.nextPaths = paths;
      this.costs = nextCosts;
      this.nextCosts = costs;
    }
    for (let i = 0; i < count; i++) this.reach(this.paths, i * symbols, this.costs[i]);
  }

  /** Sorts the best children of `count` survivors into `choices`, and says how many there are. */
  private choose(level: number, count: number): number {
    const { tree, steps, costs, nextCosts, choices } = this;
    let kept = 0;
    for (let parent = 0; parent < count; parent++) {
      tree.expand(level, this.paths, parent * tree.symbols, steps, 0);
      for (let point = 0; point < tree.size; point++) {
        const cost = costs[parent] + steps[point];
        if (kept === choices.length && cost >= nextCosts[kept - 1]) continue;
        let at = kept < choices.length ? kept++ : kept - 1;
        for (; at > 0 && nextCosts[at - 1] > cost; at--) {
          nextCosts[at] = nextCosts[at - 1];
          choices[at] = choices[at - 1];
        }
        nextCosts[at] = cost;
        choices[at] = parent * tree.size + point;
      }
    }
    return kept;
  }
}
