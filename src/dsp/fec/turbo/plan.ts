import type { TurboTables } from "../../runtime/kernels.generated.js";
import type { Step } from "../../runtime/step.js";
import type { Workspace } from "../../runtime/workspace.js";
import { planMatching, planRecovery } from "../rate-matching.js";
import type { TurboCode } from "./code.js";

const VECTOR = 16;

export function planTurboEncoder(
  workspace: Workspace,
  code: TurboCode,
  info: Uint8Array,
  out: Uint8Array,
): Step {
  const { infoBits: k, n, permutation } = code;
  const order = workspace.allocate(Int32Array, permutation);
  const [message, word] = [k, n].map((length) => workspace.allocate(Uint8Array, length));
  return planMatching(workspace, code, out, (words) =>
    workspace.kernels.turboEncode(info, words, info.length / k, k, order, message, word),
  );
}

function layOut(workspace: Workspace, { infoBits: k, n, permutation }: TurboCode): TurboTables {
  const steps = [0, 1].flatMap((decoder) =>
    Array.from({ length: k + 3 }, (_, i) => {
      const input = i >= k ? i + 3 * decoder : decoder ? permutation[i] : i;
      return i < k ? [3 * input, 3 * i + 1 + decoder, input] : [k + 2 * input, k + 2 * input + 1, input];
    }),
  );
  const vectors = (count: number) => workspace.allocate<Uint8Array>(Uint8Array, VECTOR * count);
  return {
    k,
    steps: workspace.allocate(
      Int32Array,
      steps.flat().map((place) => VECTOR * place),
    ),
    received: vectors(n),
    totals: vectors(n),
    inputs: vectors(k + 6),
    decided: vectors(k),
    forward: vectors(7 * (k + 3)),
  };
}

export interface TurboOptions {
  readonly method: "exact" | "max-log";
  readonly arithmetic: "float" | "fixed";
  /** Scales the extrinsic LLRs of max-log. */
  readonly factor: number;
  readonly iterations: number;
  readonly stopAt: number | "never";
}

export function planTurboDecoder(
  workspace: Workspace,
  code: TurboCode,
  ports: { readonly in: Float32Array; readonly info: Float32Array; readonly code?: Float32Array },
  { method, arithmetic, factor, iterations, stopAt }: TurboOptions,
): Step {
  const tables = workspace.shared(`turbo ${code.infoBits}`, () => layOut(workspace, code));
  return planRecovery(workspace, code, ports, (llrs, totals) => {
    const { info } = ports;
    const words = {
      llrs,
      info,
      code: totals ?? info,
      givesWord: totals ? 1 : 0,
      rows: llrs.length / code.n,
      iterations,
    };
    return workspace.kernels.turboDecode(
      tables,
      words,
      method === "exact",
      arithmetic === "fixed",
      factor,
      stopAt === "never" ? Infinity : stopAt,
    );
  });
}
