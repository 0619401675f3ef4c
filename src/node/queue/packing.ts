// BullMQ carries JSON, which has no −0 or infinity, so tallies travel as their bytes.
import type { JobResult } from "../../engine/job.js";

export interface PackedResult extends Omit<JobResult, "chunks" | "reports"> {
  readonly reports?: readonly string[];
  readonly chunks: readonly (readonly string[])[];
}

/** What a worker makes of a job. */
export type Outcome = PackedResult | { readonly crash: string };

function packNumbers(numbers: readonly number[]): string {
  const bytes = Buffer.alloc(8 * numbers.length);
  numbers.forEach((number, i) => bytes.writeDoubleLE(number, 8 * i));
  return bytes.toString("base64");
}

function unpackNumbers(text: string): number[] {
  const bytes = Buffer.from(text, "base64");
  return Array.from({ length: bytes.length / 8 }, (_, i) => bytes.readDoubleLE(8 * i));
}

export function pack(result: JobResult): PackedResult {
  return {
    ...result,
    chunks: result.chunks.map((nodes) => nodes.map(packNumbers)),
    reports: result.reports?.map(packNumbers),
  };
}

export function unpack(result: PackedResult): JobResult {
  return {
    ...result,
    chunks: result.chunks.map((nodes) => nodes.map(unpackNumbers)),
    reports: result.reports?.map(unpackNumbers),
  };
}
