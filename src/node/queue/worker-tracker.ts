import { addTo } from "../../dsp/math/lists.js";
import { plural } from "../../graph/diagnostics.js";
import type { Report } from "./run-registry.js";

/** A worker that has been silent for this long has gone. */
const GONE_SECONDS = 10;
/** Long enough for every worker that is up to have answered. */
const GRACE_SECONDS = 5;
const REMINDER_SECONDS = 30;

/** A line for each reason, however many workers give it. */
function refusalsIn(reports: readonly Report[]): Map<string, string> {
  const names = new Map<string, string[]>();
  for (const { name, refusal } of reports) {
    if (refusal) addTo(names, refusal, name);
  }
  const line = (reason: string, [first, ...others]: string[]): string =>
    `refused by worker ${first}${others.length > 0 ? ` and ${plural(others.length, "other")}` : ""}: ${reason}`;
  return new Map(Array.from(names, ([reason, each]) => [reason, line(reason, each)]));
}

/** The workers of one run, as its coordinator knows them. */
export class WorkerTracker {
  /** Of all the workers that serve it. */
  threads = 0;
  private readonly workers = new Map<string, { report: Report; heardAt: number }>();
  private readonly toldReasons = new Set<string>();
  private wasServed = false;
  private refusedSince?: number;
  private remindAt?: number;

  constructor(
    private readonly place: string,
    private readonly notice: (message: string) => void,
  ) {}

  /** `now` is in seconds. It throws if there are workers but none has ever been able to serve. */
  update(reports: readonly Report[], now: number): void {
    for (const report of reports) this.workers.set(report.id, { report, heardAt: now });
    for (const [id, { heardAt }] of this.workers) if (now - heardAt > GONE_SECONDS) this.workers.delete(id);
    const present = Array.from(this.workers.values(), ({ report }) => report);
    this.threads = present.reduce((sum, { threads, refusal }) => sum + (refusal ? 0 : threads), 0);
    this.wasServed ||= this.threads > 0;

    const refusals = refusalsIn(present);
    if (this.wasServed || refusals.size === 0) {
      this.refusedSince = undefined;
      this.tell(refusals);
      this.remind(now);
    } else if (now - (this.refusedSince ??= now) >= GRACE_SECONDS) {
      throw new Error(["no worker can serve this run", ...refusals.values()].join("\n  "));
    }
  }

  private tell(refusals: ReadonlyMap<string, string>): void {
    for (const [reason, line] of refusals) {
      if (!this.toldReasons.has(reason)) this.notice(line);
      this.toldReasons.add(reason);
    }
  }

  private remind(now: number): void {
    this.remindAt = this.threads > 0 ? undefined : (this.remindAt ?? now + GRACE_SECONDS);
    if (this.remindAt === undefined || now < this.remindAt) return;
    this.notice(`waiting for workers at ${this.place}; start some with hopflow worker --queue URL`);
    this.remindAt = now + REMINDER_SECONDS;
  }
}
