import { messageOf } from "../graph/diagnostics.js";

/** Where and why a simulation broke down. Plain data, so that it can cross threads. */
export interface Failure {
  readonly path: string;
  readonly type: string;
  /** Absent if the block failed while it was being prepared. */
  readonly trial?: number;
  readonly frame?: number;
  readonly reason: string;
}

/** A slip in a block's code, such as a property of undefined, means little without its line. */
export function reasonOf(error: unknown): string {
  const isSlip = error instanceof TypeError || error instanceof ReferenceError;
  const line = isSlip ? /([^/\\(]+\.[cm]?[jt]sx?:\d+):\d+\)?$/m.exec(error.stack ?? "")?.[1] : undefined;
  return line ? `${messageOf(error)}, at ${line}` : messageOf(error);
}

/** A block threw, or gave a value that is not finite. */
export class BlockError extends Error {
  override readonly name = "BlockError";

  /** `point` says at which swept values. */
  constructor(
    readonly failure: Failure,
    readonly point = "",
  ) {
    const { path, type, trial, frame, reason } = failure;
    const when =
      trial === undefined ? "before the first trial" : `in trial ${trial}${frame ? `, frame ${frame}` : ""}`;
    super(`${path} (${type}) failed ${when}${point && ` at ${point}`}: ${reason}`);
  }
}
