// A tuning as checkpoints and shards hold it.
import { type Schema, list, open, record } from "../../graph/format/schema-parts.js";
import type { Tuning } from "./sampler.js";

/** As hopflow 0.1 saved it: each block had a mixture of its own, over the whole channel. */
interface ReleasedTuning {
  readonly pilotTrials: number;
  readonly ladders?: readonly { path: string; scales: number[]; shares: number[] }[];
  readonly reason?: string;
}

const complete = (fields: Record<string, Schema>): Schema => record("", fields, Object.keys(fields));
const [integer, number, text] = ["integer", "number", "string"].map((type) => ({ type }));
const numbers = list("", number);

const component = complete({
  probability: number,
  view: integer,
  choices: list("", list("", complete({ block: integer, scale: number, probability: number }))),
});

export const TUNING_SCHEMA: Schema = {
  ...open(
    "",
    {
      tuningTrials: integer,
      proposal: complete({
        paths: list("", text),
        views: list("", complete({ subcarriers: integer, times: integer })),
        components: list("", component),
      }),
      reason: text,
      pilotTrials: integer,
      ladders: list("", complete({ path: text, scales: numbers, shares: numbers })),
    },
    [],
  ),
  if: { required: ["pilotTrials"] },
  else: { required: ["tuningTrials"] },
};

/** Brings a tuning that any release saved to the present form. */
export function upgradeTuning(saved: Tuning | ReleasedTuning): Tuning {
  if (!("pilotTrials" in saved)) return saved;
  const { pilotTrials, ladders, reason } = saved;
  // The first scale of each was 1.
  const choices = (ladders ?? []).map(({ scales, shares }, block) =>
    scales.map((scale, i) => ({ block, scale, probability: shares[i] })).slice(1),
  );
  const proposal = ladders && {
    paths: ladders.map(({ path }) => path),
    views: [{ subcarriers: 1, times: 1 }],
    components: [{ probability: 1, view: 0, choices }],
  };
  return { tuningTrials: pilotTrials, proposal, reason };
}
