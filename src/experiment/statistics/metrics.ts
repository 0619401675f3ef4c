// A point's metrics: simulated, closed forms, and those derived from them.
import type { Distribution } from "../../block/ports.js";
import { clamp } from "../../dsp/math/numbers.js";
import { metricLayout } from "../../engine/simulator.js";
import type { Moments, Pair } from "../../engine/tally.js";
import type { Compiled } from "../../graph/compile/compile.js";
import { Problem, plural } from "../../graph/diagnostics.js";
import type { Formula } from "../../graph/expression/evaluate.js";
import { type Table, own } from "../../graph/format/documents.js";
import type { PlanMetric } from "../../graph/plan.js";
import { conditionalEstimator } from "./conditional.js";
import { type Derived, estimateDerived, isFormulaFault, valueOrNaN } from "./derived.js";
import { type Estimate, type VectorEstimate, entriesOf, isVector, leadingEntry } from "./estimate.js";
import { type Estimator, estimate, exactly, isConstant } from "./estimators.js";

/** Below this many trials with errors, or in which a condition held, the spread is itself a guess. */
const FEW_TRIALS = 10;

export interface MetricInfo {
  readonly kind: "rate" | "mean" | "closedForm" | "derived" | "found" | "difference";
  readonly label?: string;
  /** Names a vector's positions. */
  readonly axisLabel?: string;
  readonly distribution?: Distribution;
}

/** Where a simulated metric lies among a trial's values. */
interface Places {
  readonly at: number;
  /** For one with a condition: the share of the trial's rows that counted. */
  readonly shareAt?: number;
}

function caveatOf(found: Estimate | VectorEstimate, trials: number): string | undefined {
  const { errorTrials = 0, countedTrials = Infinity, isUnreliable, stdError, ci95 } = leadingEntry(found);
  if (isUnreliable) return "is not to be trusted yet: a few trials carry nearly all its weight";
  if (countedTrials < Infinity && stdError === null && !ci95)
    return `has no interval: its condition held in only ${plural(countedTrials, "trial")}, which is too few to judge its spread`;
  if (countedTrials < Math.min(FEW_TRIALS, trials))
    return `rests on the ${plural(countedTrials, "trial")} in which its condition held, so its value is rough`;
  if (errorTrials > 0 && errorTrials < Math.min(FEW_TRIALS, trials))
    return `rests on fewer than ${FEW_TRIALS} trials with errors, so its value is rough`;
  if (stdError !== null && !ci95)
    return "has no interval: all its trials gave one value, and a rare one may still differ";
}

export class MetricSet {
  readonly width: number;
  /** The covariances that conditions and derived metrics need. Saved tallies hold them in this order. */
  readonly pairs: Pair[] = [];
  readonly info = new Map<string, MetricInfo>();
  private readonly metrics: readonly PlanMetric[];
  private readonly places = new Map<string, Places>();
  private readonly pairIndices = new Map<string, number>();
  private readonly derived = new Map<string, Derived>();

  /** A derived metric that names something this point lacks, as when `when` drops a sink, is left out. */
  constructor(
    private readonly compiled: Compiled,
    formulas: ReadonlyMap<string, Formula>,
    settingNames: ReadonlySet<string>,
  ) {
    this.metrics = compiled.plan.metrics;
    const { offsets, width } = metricLayout(compiled.plan);
    this.width = width;
    for (const { name, label, axis, distribution, outOf, value, length = 1, isConditional } of this.metrics) {
      const kind = value !== undefined ? "closedForm" : outOf ? "rate" : "mean";
      this.info.set(name, { kind, label, axisLabel: axis?.label, distribution });
      const at = offsets.get(name);
      if (at === undefined) continue;
      this.places.set(name, { at, shareAt: isConditional ? at + length : undefined });
      for (let i = 0; isConditional && i < length; i++) this.addPair(at + i, at + length);
    }
    for (const [name, formula] of formulas) this.derive(name, formula, settingNames);
  }

  /** The places, among a trial's values, of the scalars that these metrics rest on. */
  valuesBehind(names: readonly string[]): number[] {
    const places = names.flatMap((name) => {
      const isScalar = this.metrics.some((each) => each.name === name && each.length === undefined);
      return this.placesOf(isScalar ? [name] : (this.derived.get(name)?.inputs ?? []));
    });
    return [...new Set(places)];
  }

  /** The places of all scalars: those whose running sums are kept. */
  get scalarPlaces(): number[] {
    return this.valuesBehind([...this.places.keys()]).sort((a, b) => a - b);
  }

  isScalar(name: string): boolean {
    return (
      this.derived.has(name) || this.metrics.some((each) => each.name === name && each.length === undefined)
    );
  }

  /** Works a scalar metric out from the means of the values at `scalarPlaces`. It gives NaN where a formula fails. */
  evaluator(name: string): (means: readonly number[]) => number {
    const { scalarPlaces } = this;
    const simulated = (each: string, means: readonly number[]): number => {
      const { at, shareAt } = this.places.get(each) as Places;
      const meanAt = (place: number): number => means[scalarPlaces.indexOf(place)];
      const mean = shareAt === undefined ? meanAt(at) : meanAt(at) / meanAt(shareAt);
      return this.metrics.some((metric) => metric.isRms && metric.name === each) ? Math.sqrt(mean) : mean;
    };
    const derived = this.derived.get(name);
    return (means) =>
      derived ? valueOrNaN(derived, (input) => simulated(input, means)) : simulated(name, means);
  }

  /** The entries that must meet a stop rule. A CDF's largest is near 1 at once, so all count that are not 0. */
  judgedEntries(name: string, found: Estimate | VectorEstimate): Estimate[] {
    const isCdf = this.info.get(name)?.distribution === "cdf";
    const seen = isCdf ? entriesOf(found).filter(({ value }) => value > 0) : [];
    return seen.length > 0 ? seen : [leadingEntry(found)];
  }

  /** `isRandom` tells of a sink by its path. Weighted trials need an `estimator` of their own. */
  estimate(
    moments: Moments,
    isRandom: (name: string) => boolean,
    estimator?: Estimator,
  ): { metrics: Table<Estimate | VectorEstimate>; notes?: string[] } {
    const { trials } = moments;
    const metrics: Record<string, Estimate | VectorEstimate> = {};
    const notes: string[] = [];
    for (const metric of this.metrics) {
      const { name, value } = metric;
      if (value === undefined && trials === 0) continue;
      const found =
        value === undefined ? this.measure(metric, moments, () => isRandom(name), estimator) : exactly(value);
      if (found) metrics[name] = found;
      const caveat = found ? caveatOf(found, trials) : "has no value: its condition never held";
      if (caveat) notes.push(`${name} ${caveat}`);
    }
    const measurements = {
      trials,
      estimateOf(name: string): Estimate {
        const found = own(metrics, name);
        if (!found)
          throw new Problem(trials > 0 ? `the condition of ${name} never held` : `${name} saw no errors`);
        if (isVector(found)) throw new Problem(`${name} is a vector`);
        return found;
      },
      correlation: (a: string, b: string) => this.correlation(moments, a, b),
    };
    for (const [name, derived] of this.derived) {
      try {
        const { found, reason } = estimateDerived(derived, measurements);
        metrics[name] = found;
        if (reason) notes.push(`${name} has no interval: ${reason}`);
      } catch (error) {
        if (!isFormulaFault(error)) throw error;
        notes.push(`${name} has no value: ${error.message || "a let that it names has none"}`);
      }
    }
    return notes.length > 0 ? { metrics, notes } : { metrics };
  }

  /** Gives nothing if the metric's condition never held. */
  private measure(
    metric: PlanMetric,
    moments: Moments,
    isRandom: () => boolean,
    estimator?: Estimator,
  ): Estimate | VectorEstimate | undefined {
    const { at, shareAt } = this.places.get(metric.name) as Places;
    if (shareAt === undefined) return estimate(metric, moments, at, isRandom, estimator);
    const countedTrials = moments.nonzero[shareAt];
    if (countedTrials === 0) return undefined;
    const condition = { shareAt, productWith: (x: number) => this.product(moments, x, shareAt) };
    return {
      ...estimate(metric, moments, at, isRandom, conditionalEstimator(condition, estimator)),
      countedTrials,
    };
  }

  /** A name is an earlier derived metric, a sink, the list of a repeated sink's copies, or else a setting. */
  private operand(name: string, settingNames: ReadonlySet<string>): Derived | undefined {
    const earlier = this.derived.get(name);
    if (earlier) return earlier;
    const copies = this.metrics.filter((each) => each.name.replace(/\[\d+\]$/, "") === name);
    if (copies.length === 0)
      return settingNames.has(name) ? { inputs: [], evaluate: () => this.compiled.lookup(name) } : undefined;
    return {
      inputs: copies.flatMap((each) => (each.value === undefined ? each.name : [])),
      evaluate: (valueOf) => {
        const values = copies.map((each) => each.value ?? valueOf(each.name));
        return copies[0].name === name ? values[0] : values;
      },
    };
  }

  private derive(name: string, formula: Formula, settingNames: ReadonlySet<string>): void {
    const operands = new Map([...formula.names].map((each) => [each, this.operand(each, settingNames)]));
    if ([...operands.values()].includes(undefined)) return;
    const inputs = [...new Set([...operands.values()].flatMap((operand) => operand?.inputs ?? []))];
    const places = this.placesOf(inputs);
    for (const [i, x] of places.entries()) for (const y of places.slice(i + 1)) this.addPair(x, y);
    const evaluate: Derived["evaluate"] = (valueOf) =>
      formula.evaluate((each) => operands.get(each)?.evaluate(valueOf) ?? null);
    this.derived.set(name, { inputs, evaluate });
    this.info.set(name, { kind: inputs.length > 0 ? "derived" : "closedForm" });
  }

  private placesOf(names: readonly string[]): number[] {
    return names
      .flatMap((name) => this.places.get(name) ?? [])
      .flatMap(({ at, shareAt }) => (shareAt === undefined ? [at] : [at, shareAt]))
      .sort((a, b) => a - b);
  }

  /** `x` is below `y`. */
  private addPair(x: number, y: number): void {
    if (!this.pairIndices.has(`${x} ${y}`)) this.pairIndices.set(`${x} ${y}`, this.pairs.push([x, y]) - 1);
  }

  /** Σ(x − x̄)(y − ȳ) of the values at two places. */
  private product({ squares, products }: Moments, x: number, y: number): number {
    return x === y
      ? squares[x]
      : products[this.pairIndices.get(`${Math.min(x, y)} ${Math.max(x, y)}`) as number];
  }

  /** Between the errors of two metrics. That of a ratio r = Σx/Σw follows x − r·w. */
  private correlation(moments: Moments, a: string, b: string): number {
    const termsOf = (name: string): [place: number, factor: number][] => {
      const { at, shareAt } = this.places.get(name) as Places;
      if (shareAt === undefined) return isConstant(moments, at) ? [] : [[at, 1]];
      return [
        [at, 1],
        [shareAt, -moments.sums[at] / moments.sums[shareAt]],
      ];
    };
    const covariance = (first: string, second: string): number =>
      termsOf(first)
        .flatMap(([x, f]) => termsOf(second).map(([y, g]) => f * g * this.product(moments, x, y)))
        .reduce((sum, term) => sum + term, 0);
    const found = covariance(a, b) / Math.sqrt(covariance(a, a)) / Math.sqrt(covariance(b, b));
    return Number.isFinite(found) ? clamp(found, -1, 1) : 0;
  }
}
