// The keys of a search → a goal, with each fault reported where it was written.
import type { Value } from "../../block/params.js";
import { type Diagnostics, Problem } from "../../graph/diagnostics.js";
import { type SearchJson, type SearchRangeJson, isRecord, own } from "../../graph/format/documents.js";
import { checkValue } from "../../graph/format/values.js";
import { hintForParam } from "../../graph/groups.js";
import { LIMITS, withCommas } from "../../graph/limits.js";
import { Reader } from "../../graph/load/reader.js";
import type { DeclaredParam, Flowgraph } from "../../graph/model.js";
import type { Site } from "../../graph/text/json.js";
import {
  type Dimension,
  type Equation,
  type Goal,
  type Objective,
  type Range,
  isChoices,
} from "../search/goal.js";
import type { Request } from "./request.js";
import type { SEARCH_KEYS } from "./search-keys.js";

/** By default, a range whose ends are this many times apart is searched on a log scale. */
const LOG_RATIO = 100;

export interface GoalContext {
  readonly flowgraph: Flowgraph;
  readonly diagnostics: Diagnostics;
  /** Gives nothing for a key of the request. */
  readonly siteOf: (key: (typeof SEARCH_KEYS)[number]) => Site | undefined;
  /** The metric of a target that names none. */
  readonly drawn?: string;
  readonly tolerance: Request["tolerance"];
  readonly effort: Omit<Goal, "solve" | "optimise">;
}

function rangeOf(name: string, param: DeclaredParam, json: SearchRangeJson): Range {
  const [from, to] = [json.from, json.to]
    .map((end) => checkValue(name, param, end))
    .sort((a, b) => Number(a) - Number(b));
  if (typeof from !== "number" || typeof to !== "number" || param.enum)
    throw new Problem(`${name} does not take every number of a range`, "optimise it over a list of choices");
  const step = json.step ?? param.multipleOf ?? (param.type === "integer" ? 1 : undefined);
  if (from === to || (step !== undefined && !(step > 0 && step <= to - from)))
    throw new Problem(`the range of ${name} holds only one value`, "write from:to, or from:step:to");
  const isDb = name.endsWith("Db") || /\bdB\b/.test(param.label ?? "");
  const isLog = !step && (json.scale ? json.scale === "log" : !isDb && from > 0 && to >= LOG_RATIO * from);
  if (isLog && from <= 0) throw new Problem(`the log range of ${name} must lie above 0`);
  const limits = [param.minimum, param.maximum].filter((limit) => limit !== undefined);
  return { name, from, to, step, isLog, isDb, tolerance: json.tolerance, limits };
}

class GoalReader {
  private readonly reader: Reader;

  constructor(
    private readonly keys: SearchJson,
    private readonly context: GoalContext,
  ) {
    this.reader = new Reader(context.diagnostics, []);
  }

  read(): Goal | undefined {
    const { keys, context, reader } = this;
    const solve = reader.attempt(context.siteOf("solve")?.key, () => this.readEquation());
    const optimise = reader.attempt(context.siteOf("optimise")?.key, () => this.readObjective());
    if (solve && own(keys.optimise, solve.range.name))
      context.diagnostics.add({
        message: `${solve.range.name} is both solved for and optimised`,
        location: context.siteOf("optimise")?.key.location,
      });
    return solve || optimise ? { solve, optimise, ...context.effort } : undefined;
  }

  private readDimensions(key: "solve" | "optimise"): Dimension[] {
    const { keys, context, reader } = this;
    const { flowgraph, tolerance: asked } = context;
    return Object.entries(keys[key] ?? {}).flatMap(
      ([name, json]: [string, SearchRangeJson | readonly Value[]]) =>
        reader.attempt(context.siteOf(key)?.at(name), (): Dimension => {
          const param = own(flowgraph.params, name);
          if (!param) throw new Problem(`there is no parameter "${name}"`, hintForParam(flowgraph, name));
          if (!("from" in json))
            return { name, choices: json.map((choice) => checkValue(name, param, choice)) };
          const isMeant = key === "solve" || Object.keys(keys.solve ?? {}).length === 0;
          const tolerance = typeof asked === "object" ? own(asked, name) : isMeant ? asked : undefined;
          return rangeOf(name, param, { ...json, tolerance: tolerance ?? json.tolerance });
        }) ?? [],
    );
  }

  private readEquation(): Equation | undefined {
    const { target } = this.keys;
    const [range, another] = this.readDimensions("solve");
    if (!range) return undefined;
    if (another) throw new Problem("only one parameter can be solved for", "sweep or optimise the others");
    if (isChoices(range)) throw new Problem(`solving for ${range.name} needs a range`, "write from:to");
    const [first, second] = isRecord(target)
      ? Object.entries(target)
      : [[this.context.drawn, target] as const];
    const [metric, value] = first ?? [];
    if (metric === undefined || typeof value !== "number" || !Number.isFinite(value) || second)
      throw new Problem(
        `solving for ${range.name} needs one metric and its target`,
        'add --target ber=1e-3, or "target": { "ber": 1e-3 }',
      );
    return { range, metric, target: value };
  }

  private readObjective(): Objective | undefined {
    const { minimise, maximise } = this.keys;
    const dimensions = this.readDimensions("optimise");
    if (dimensions.length === 0) return undefined;
    if (dimensions.length > LIMITS.optimised)
      throw new Problem(
        `${dimensions.length} parameters are optimised, and the limit is ${LIMITS.optimised}`,
      );
    const sets = dimensions.filter(isChoices).reduce((count, { choices }) => count * choices.length, 1);
    if (sets > LIMITS.choices || sets === 0)
      throw new Problem(
        `the choices make ${withCommas(sets)} combinations, and the limit is ${withCommas(LIMITS.choices)}`,
        "give a range in place of a long list",
      );
    const metric = minimise ?? maximise;
    if (metric === undefined || (minimise !== undefined && maximise !== undefined))
      throw new Problem(
        "optimising needs one metric to minimise or maximise",
        'add --minimise ber, or "minimise": "ber"',
      );
    return { dimensions, metric, sign: minimise === undefined ? -1 : 1 };
  }
}

/** Gives nothing if no parameter is searched. */
export function readGoal(keys: SearchJson, context: GoalContext): Goal | undefined {
  return new GoalReader(keys, context).read();
}
