// The unit of work that goes to a thread or a machine.
import { Workspace } from "../dsp/runtime/workspace.js";
import type { Plan } from "../graph/plan.js";
import type { Registry } from "../graph/registry.js";
import { BlockError, type Failure } from "./failure.js";
import type { Proposal, TrialReport } from "./importance/proposal.js";
import type { Streams } from "./prepare.js";
import { Simulator } from "./simulator.js";
import { type Pair, Tally, type TallyData } from "./tally.js";

export interface Job {
  /** A `Plan` as JSON, which is cheap to send and to recognise. */
  readonly plan: string;
  readonly seed: number;
  readonly pairs: readonly Pair[];
  readonly proposal?: Proposal;
  readonly profile?: boolean;
  /** A job that has any cannot leave the calling thread. */
  readonly streams?: Streams;
  /** The first trial, then the end of each chunk. */
  readonly edges: readonly number[];
}

export interface JobResult {
  /** One for each chunk, up to any failure. */
  readonly chunks: readonly TallyData[];
  /** Of a tuning round. */
  readonly reports?: readonly TrialReport[];
  readonly failure?: Failure;
  readonly seconds: number;
  /** With `profile`: the time that each node took. */
  readonly blockSeconds?: readonly number[];
}

/** Runs jobs on the calling thread. */
export class JobRunner {
  private readonly workspace = new Workspace();
  private built?: {
    readonly plan: string;
    readonly options: string;
    readonly streams?: Streams;
    readonly simulator: Simulator;
  };

  constructor(private readonly registry: Registry) {}

  run(job: Job): JobResult {
    const start = performance.now();
    const chunks: TallyData[] = [];
    const reports: TrialReport[] = [];
    let failure: Failure | undefined;
    try {
      this.simulate(job, chunks, reports);
    } catch (error) {
      if (!(error instanceof BlockError)) throw error;
      failure = error.failure;
    }
    // A failure leaves blocks part-way through a trial.
    if (failure) this.built = undefined;
    const timings = this.built?.simulator.timings;
    const blockSeconds = timings && Array.from(timings, (milliseconds) => milliseconds / 1000);
    timings?.fill(0);
    return {
      chunks,
      ...(reports.length > 0 && { reports }),
      failure,
      seconds: (performance.now() - start) / 1000,
      blockSeconds,
    };
  }

  private simulatorFor({ plan, seed, proposal, profile, streams }: Job, trials?: number): Simulator {
    const options = { seed, proposal, profile, trials };
    const wanted = { plan, options: JSON.stringify(options), streams };
    if (this.built?.plan === plan && this.built.options === wanted.options && this.built.streams === streams)
      return this.built.simulator;
    this.built = undefined;
    const simulator = new Simulator(JSON.parse(plan) as Plan, this.registry, this.workspace, {
      ...options,
      streams,
    });
    this.built = { ...wanted, simulator };
    return simulator;
  }

  private simulate(job: Job, chunks: TallyData[], reports: TrialReport[]): void {
    const { edges, pairs, proposal } = job;
    const end = edges[edges.length - 1];
    let simulator = this.simulatorFor(job);
    const tallyFrom = (first: number): Tally =>
      new Tally(simulator.recordWidth, pairs, first, proposal && simulator.width);
    let tally = tallyFrom(edges[0]);
    while (tally.end < end) {
      try {
        simulator.run(tally.end);
      } catch (error) {
        if (simulator.trials === 1) throw error;
        // Going on one trial at a time finds the first that fails, which may lie past the job's end.
        simulator = this.simulatorFor(job, 1);
        continue;
      }
      for (let lane = 0; lane < simulator.trials && tally.end < end; lane++) {
        tally.add(simulator.records, lane * simulator.recordWidth);
        const report = proposal?.report && simulator.report(lane);
        if (report) reports.push(report);
        if (tally.end < edges[chunks.length + 1]) continue;
        chunks.push(tally.toData());
        tally = tallyFrom(tally.end);
      }
    }
  }
}
