// Lays a convolutional code out for its kernels, and plans their steps.
import { pow } from "../../math/pow.js";
import type { Trellis } from "../../runtime/kernels.generated.js";
import { type Step, sequence } from "../../runtime/step.js";
import type { Workspace } from "../../runtime/workspace.js";
import { type ConvolutionalCode, parity } from "./code.js";
import { WrapAround } from "./wrap-around.js";

const VECTOR = 16;

/** `taps` may list further outputs after the code's own, which are never sent. With `hasPrior`, k LLRs of the last follow each word. */
function layOut(
  workspace: Workspace,
  code: ConvolutionalCode,
  k: number,
  taps = code.taps,
  hasPrior = false,
): Trellis {
  const [states, width, steps, n] = [
    pow(2, code.memory),
    taps.length,
    k + code.tail,
    code.codeBits(k) + (hasPrior ? k : 0),
  ];
  return workspace.shared(`trellis ${JSON.stringify([code, k, taps, hasPrior])}`, () => {
    const patterns = new Map<string, number>();
    const labels = Array.from({ length: 2 * states }, (_, register) => {
      const pattern = taps.map((tap) => parity(tap & register)).join("");
      if (!patterns.has(pattern)) patterns.set(pattern, patterns.size);
      return VECTOR * (patterns.get(pattern) as number);
    });
    // The ragged end of a word's last vector goes to a spare slot.
    const slots = workspace.allocate(Int32Array, n + 3).fill(steps * width);
    for (let step = 0, i = 0; step < steps; step++) {
      for (const output of code.sentAt(step)) slots[i++] = step * width + output;
    }
    for (let step = 0; hasPrior && step < k; step++) slots[n - k + step] = (step + 1) * width - 1;
    const vectors = (count: number) => workspace.allocate(Uint8Array, VECTOR * count);
    return {
      states,
      width,
      steps,
      infoBits: k,
      codeBits: n,
      patternCount: patterns.size,
      labels: workspace.allocate(Int32Array, labels),
      patterns: workspace.allocate(Uint8Array, Array.from([...patterns.keys()].join(""), Number)),
      slots,
      received: vectors(steps * width + 1),
      scratch: vectors(steps * width),
      costs: vectors(patterns.size),
      metrics: vectors(2 * states),
    };
  });
}

/** Room for what a decoder remembers of every state at every step. */
function history(
  workspace: Workspace,
  code: ConvolutionalCode,
  k: number,
  bytesPerState: number,
): Uint8Array {
  const bytes = (k + code.memory) * pow(2, code.memory) * bytesPerState;
  return workspace.shared(`history ${bytes}`, () => workspace.allocate(Uint8Array, bytes));
}

interface Words<In, Out> {
  readonly code: ConvolutionalCode;
  readonly rows: number;
  readonly from: In;
  readonly to: Out;
}

export function planConvolutionalEncoder(workspace: Workspace, words: Words<Uint8Array, Uint8Array>): Step {
  const { code, rows, from, to } = words;
  const k = from.length / rows;
  const starts = workspace.allocate(Int32Array, code.tail > 0 ? 0 : code.startStates(k));
  return workspace.kernels.convEncode(
    layOut(workspace, code, k),
    from,
    to,
    rows,
    code.infoTap ^ (1 << code.memory),
    starts,
  );
}

/** The trellis finds what entered the register. A recursive code's information bits are sums of those. */
function planFeedback({ infoTap, memory }: ConvolutionalCode, bits: Uint8Array, k: number): Step {
  return () => {
    for (let start = 0; start < bits.length; start += k) {
      for (let at = start, register = 0; at < start + k; at++) {
        register = (register >> 1) | (bits[at] << memory);
        bits[at] = parity(register & infoTap);
      }
    }
  };
}

export function planViterbi(workspace: Workspace, words: Words<Float32Array, Uint8Array>): Step {
  const { code, rows, from, to } = words;
  const k = to.length / rows;
  if (code.tail === 0) {
    const [choices, bounds] = [
      history(workspace, code, k, 1),
      workspace.allocate(Float32Array, 1 << code.memory),
    ];
    return workspace.kernels.viterbiTailBiting(
      layOut(workspace, code, k),
      from,
      to,
      rows,
      code.infoTap,
      choices,
      bounds,
    );
  }
  const margins = history(workspace, code, k, VECTOR / 2);
  const decode = workspace.kernels.viterbi(layOut(workspace, code, k), from, to, rows, margins);
  return code.isRecursive ? sequence(decode, planFeedback(code, to, k)) : decode;
}

interface Llrs {
  readonly info: Float32Array;
  readonly code: Float32Array;
}

interface BcjrOptions {
  readonly exact: boolean;
  readonly clip: number;
  /** A-priori LLRs of the information bits. */
  readonly prior?: Float32Array;
}

function planWrappedBcjr(
  workspace: Workspace,
  { code, rows, from, to }: Words<Float32Array, Llrs>,
  options: BcjrOptions,
): Step {
  const wrap = new WrapAround(workspace, code, to.info.length / rows, rows);
  const [llrs, prior] = [wrap.allocateLlrs("code"), options.prior && wrap.allocateLlrs("info")];
  const totals = { info: wrap.allocateLlrs("info"), code: wrap.allocateLlrs("code") };
  return sequence(
    wrap.planRepeat("code", from, llrs),
    ...(options.prior && prior ? [wrap.planRepeat("info", options.prior, prior)] : []),
    planBcjr(workspace, { code: wrap.code, rows, from: llrs, to: totals }, { ...options, prior }),
    wrap.planMiddle("info", totals.info, to.info),
    wrap.planMiddle("code", totals.code, to.code),
  );
}

/** As one more output, the information bit gets its LLR just as the code bits do. A prior counts as hearing it. */
export function planBcjr(workspace: Workspace, words: Words<Float32Array, Llrs>, options: BcjrOptions): Step {
  const { code, rows, from, to } = words;
  if (code.tail === 0) return planWrappedBcjr(workspace, words, options);
  const { exact, clip, prior } = options;
  const [k, n] = [to.info.length / rows, from.length / rows];
  const trellis = layOut(workspace, code, k, [...code.taps, code.infoTap], prior !== undefined);
  const forward = history(workspace, code, k, VECTOR);
  const totals = workspace.allocate(Uint8Array, VECTOR * pow(2, code.memory + 1));
  const decode = (llrs: Float32Array, out: Float32Array): Step => {
    const heardPerStep = code.taps.length + (prior ? 1 : 0);
    return workspace.kernels.bcjr(
      trellis,
      { llrs, info: to.info, code: out, heardPerStep, forward, totals },
      rows,
      exact,
      clip,
    );
  };
  if (!prior) return decode(from, to.code);
  const [joined, out] = [0, 1].map(() => workspace.allocate(Float32Array, rows * (n + k)));
  return sequence(
    workspace.kernels.joinRows(from, prior, joined, rows, 4 * n, 4 * k),
    decode(joined, out),
    workspace.kernels.copyRows(out, to.code, rows, 4 * n, 4 * (n + k), 4 * n),
  );
}
