// Runs a point's audit: a few trials to see whether any record looks wrong, and more to be sure of one that does.
import { clamp } from "../../dsp/math/numbers.js";
import type { Job, JobResult, JobRunner } from "../../engine/job.js";
import { metricLayout } from "../../engine/simulator.js";
import { Tally } from "../../engine/tally.js";
import type { Readings } from "../../graph/record/findings.js";
import type { Remark } from "../../graph/record/remark.js";
import type { AuditPlan } from "../../graph/record/records.js";

/** Each stage tests at least this many values of every wire, in at least this many trials. */
const STAGES = [
  { values: 2 ** 12, trials: () => 8 },
  {
    values: 2 ** 15,
    trials: (valuesPerTrial: number) => clamp(2 ** 20 / valuesPerTrial, 64, 512),
  },
];

/** A record that is within 0.2 dB is left alone, however sure the difference is. */
const TOLERANCE = 0.05;
/** Standard errors that call for the second stage, and that make a warning: by chance, 2 in 10⁹ if they are Gaussian. */
const [SUSPECT, SURE] = [2.5, 6];
/** Under a true record, a trial's mean of |y − h·x|²/v spreads by less than this, even with a single real value. */
const WIDEST_SPREAD = 1.5;

export class AuditRun {
  /** Set once it is over. */
  warnings?: readonly Remark[];
  private readonly plan: string;
  private readonly offsets: ReadonlyMap<string, number>;
  private readonly tally: Tally;
  private stage = 0;
  private job?: Job;

  constructor(
    private readonly audit: AuditPlan,
    private readonly seed: number,
  ) {
    const { offsets, width } = metricLayout(audit.plan);
    this.plan = JSON.stringify(audit.plan);
    this.offsets = offsets;
    this.tally = new Tally(width, []);
  }

  get wantsJob(): boolean {
    return !this.warnings && !this.job;
  }

  takeJob(): Job {
    const { values, trials } = STAGES[this.stage];
    const end = Math.ceil(Math.max(values / this.audit.values, trials(this.audit.values)));
    return (this.job = { plan: this.plan, seed: this.seed, pairs: [], edges: [this.tally.end, end] });
  }

  /** Says whether the job was its own. A block that fails is left for the run itself to report. */
  accept(job: Job, { chunks, failure }: JobResult): boolean {
    if (job !== this.job) return false;
    this.job = undefined;
    if (failure || chunks.length === 0) {
      this.warnings = [];
      return true;
    }
    this.tally.append(chunks[0]);
    const found = this.audit.judge(this.readings());
    if (found.length === 0 || ++this.stage === STAGES.length) this.warnings = found;
    return true;
  }

  /** Does all its jobs on the calling thread. */
  runWith(runner: JobRunner): void {
    while (this.wantsJob) {
      const job = this.takeJob();
      this.accept(job, runner.run(job));
    }
  }

  private readings(): Readings {
    const { trials, sums, squares } = this.tally.moments();
    const at = (metric: string): number => this.offsets.get(metric) as number;
    const mean = (metric: string): number => sums[at(metric)] / trials;
    const margin = (metric: string, expected: number): number => {
      if (this.stage === 0) return (SUSPECT * expected) / Math.sqrt(trials * this.audit.values);
      // A few huge errors make a wide spread of their own, which must not excuse them.
      const spread = Math.min(Math.sqrt(squares[at(metric)] / (trials - 1)), WIDEST_SPREAD * expected);
      return (SURE * spread) / Math.sqrt(trials);
    };
    return {
      mean,
      differs: (metric, expected) =>
        Math.abs(mean(metric) - expected) > Math.max(TOLERANCE * expected, margin(metric, expected)),
    };
  }
}
