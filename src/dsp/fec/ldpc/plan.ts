// Lays a code out in a workspace, for the kernels that encode and decode it.
import type { Tanner } from "../../runtime/kernels.generated.js";
import { type Step, sequence } from "../../runtime/step.js";
import type { Workspace } from "../../runtime/workspace.js";
import { planColumns, planMatching, planRecovery } from "../rate-matching.js";
import type { LdpcCode } from "./code.js";
import { transpose } from "./matrix.js";

/** The bound on a decoder's input LLRs and on its checks' messages. */
const LLR_LIMIT = 30;
/** The messages of so many checks fit 16 bits. */
const MOST_FIXED_WEIGHT = 64;
const LANES = 4;
const WORD_BYTES = 4;

type Lists = readonly (readonly number[] | Int32Array)[];

function lengthsOf(workspace: Workspace, lists: Lists): Int32Array {
  return workspace.allocate(
    Int32Array,
    lists.map(({ length }) => length),
  );
}

/** The lists' indices end to end, as byte offsets into an array whose items are `itemBytes` long. */
function offsetsOf(workspace: Workspace, lists: Lists, itemBytes: number): Int32Array {
  const offsets = workspace.allocate(
    Int32Array,
    lists.reduce((count, { length }) => count + length, 0),
  );
  let at = 0;
  for (const list of lists) for (const index of list) offsets[at++] = index * itemBytes;
  return offsets;
}

function planWholeWords(workspace: Workspace, code: LdpcCode, info: Uint8Array, out: Uint8Array): Step {
  const { n, k, infoColumns, equations } = code;
  return workspace.kernels.ldpcEncode(
    info,
    out,
    out.length / n,
    n,
    k,
    workspace.allocate(Int32Array, infoColumns),
    lengthsOf(workspace, equations),
    offsetsOf(workspace, equations, WORD_BYTES),
    workspace.allocate(Int32Array, n),
  );
}

/** The step that encodes each row of `info` into a row of `out`, which holds the bits that are sent. */
export function planLdpcEncoder(
  workspace: Workspace,
  code: LdpcCode,
  info: Uint8Array,
  out: Uint8Array,
): Step {
  return planMatching(workspace, code, out, (words) => planWholeWords(workspace, code, info, words));
}

function layOutGraph(workspace: Workspace, { n, checks }: LdpcCode): Tanner {
  const bitOfEdge = checks.flat();
  const edgesByBit = transpose(
    bitOfEdge.map((bit) => [bit]),
    n,
  );
  return {
    checkWeights: lengthsOf(
      workspace,
      checks.filter(({ length }) => length > 0),
    ),
    bitOfEdge: offsetsOf(workspace, checks, LANES * WORD_BYTES),
    bitWeights: lengthsOf(workspace, edgesByBit),
    edgesByBit: offsetsOf(workspace, edgesByBit, LANES * WORD_BYTES),
    inputs: workspace.allocate(Float32Array, LANES * n),
    totals: workspace.allocate(Float32Array, LANES * n),
    excess: workspace.allocate(Int32Array, LANES * n),
    messages: workspace.allocate(Float32Array, LANES * bitOfEdge.length),
    // Five vectors for each edge of a check, which has at most n.
    scratch: workspace.allocate(Float32Array, 5 * LANES * n),
  };
}

export interface DecoderOptions {
  readonly algorithm: "sum-product" | "min-sum";
  readonly arithmetic?: "float" | "fixed";
  readonly schedule: "flooding" | "layered";
  readonly iterations: number;
  /** Scales the messages of min-sum. */
  readonly factor: number;
}

/** The step that turns each row of `llrs` into a row of a-posteriori LLRs in `out`. */
function planPropagation(
  workspace: Workspace,
  code: LdpcCode,
  llrs: Float32Array,
  out: Float32Array,
  { algorithm, arithmetic, schedule, iterations, factor }: DecoderOptions,
): Step {
  const graph = layOutGraph(workspace, code);
  const isFixed = arithmetic === "fixed";
  if (isFixed && graph.bitWeights.some((weight) => weight > MOST_FIXED_WEIGHT))
    throw new Error(`fixed arithmetic takes columns of up to ${MOST_FIXED_WEIGHT} ones`);
  const sizes = { n: code.n, checks: graph.checkWeights.length, edges: graph.bitOfEdge.length };
  const words = { llrs, out, rows: llrs.length / code.n, iterations, ...sizes };
  return workspace.kernels.ldpcDecode(
    graph,
    words,
    algorithm === "min-sum",
    schedule === "layered",
    isFixed,
    factor,
    LLR_LIMIT,
  );
}

/** The step that gives, for each row of `in`, the a-posteriori LLRs of the information bits and of those sent. */
export function planLdpcDecoder(
  workspace: Workspace,
  code: LdpcCode,
  ports: { readonly in: Float32Array; readonly info: Float32Array; readonly code?: Float32Array },
  options: DecoderOptions,
): Step {
  return planRecovery(
    workspace,
    code,
    ports,
    (llrs, totals = workspace.allocate(Float32Array, llrs.length)) =>
      sequence(
        planPropagation(workspace, code, llrs, totals, options),
        planColumns(workspace, code.infoColumns, code.n, totals, ports.info),
      ),
  );
}
