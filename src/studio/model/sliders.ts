// The range over which each numeric parameter of a flowgraph can be slid.
import type { Study } from "../../experiment/design/study.js";
import { pow } from "../../dsp/math/pow.js";
import type { Facts } from "./facts.js";

export interface Slider {
  readonly name: string;
  readonly value: number;
  readonly min: number;
  readonly max: number;
  readonly step: number;
}

const LEAST_STEPS = 50;
/** How far a parameter in dB goes each way, if it is not swept. */
const REACH_DB = 20;

/** It covers the parameter's sweep, or else from 0 to twice its value, within its declared limits. */
export function slidersOf({ flowgraph, points }: Study, facts: Facts | undefined): Slider[] {
  return Object.entries(flowgraph.params).flatMap(([name, spec]) => {
    const value = Number(facts?.values.get(name));
    if (spec.enum || !Number.isFinite(value)) return [];
    const taken = points
      .map(({ settings }) => settings.get(name)?.formula)
      .flatMap((formula) => (formula?.names.size === 0 ? formula.evaluate(() => null) : []));
    const swept = [...new Set(taken)].filter((each) => typeof each === "number");
    const around = name.endsWith("Db") ? [value - REACH_DB, value + REACH_DB] : [0, 2 * value || 1];
    const ends = [value, ...(swept.length > 1 ? swept : around)];
    const [low, high] = [Math.min(...ends), Math.max(...ends)];
    const step = spec.type === "integer" ? 1 : pow(10, Math.floor(Math.log10((high - low) / LEAST_STEPS)));
    const min = Math.max(low, spec.minimum ?? -Infinity, (spec.exclusiveMinimum ?? -Infinity) + step);
    const max = Math.min(high, spec.maximum ?? Infinity, (spec.exclusiveMaximum ?? Infinity) - step);
    return { name, value, min, max, step };
  });
}
