import type { PolarList, PolarTables } from "../../runtime/kernels.generated.js";
import { type Step, sequence } from "../../runtime/step.js";
import type { Workspace } from "../../runtime/workspace.js";
import { planMatching, planRecovery } from "../rate-matching.js";
import type { PolarCode } from "./code.js";

const [FROZEN, REPETITION, EVEN, FREE, SPLIT] = [0, 1, 2, 3, 4];
/** The LLR of a shortened bit. A word's sum of them stays far within float32. */
const SHORTENED = 1e20;

/** A CRC is linear, but for its value on a message of zeros. */
function layOut(workspace: Workspace, { n, k, crc, positions }: PolarCode): PolarTables {
  const [crcBits, integers] = [crc?.degree ?? 0, Math.max(n / 32, 4)];
  const checks = workspace.allocate<Uint32Array>(Uint32Array, crcBits * integers);
  const message = new Uint8Array(k + crcBits);
  const checkBits = (): Uint8Array => {
    crc?.append(message, k);
    return message.slice(k);
  };
  const offsets = checkBits();
  positions.forEach((position, i) => {
    message.fill(0)[i] = 1;
    const marks = i < k ? checkBits().map((bit, check) => bit ^ offsets[check]) : message.subarray(k);
    marks.forEach((mark, check) => (checks[check * integers + (position >> 5)] |= mark << position));
  });
  return {
    ...{ n, k, crcBits, checks },
    positions: workspace.allocate(Int32Array, positions),
    offsets: workspace.allocate(Int32Array, offsets),
    packed: workspace.allocate(Uint32Array, integers),
  };
}

export function planPolarEncoder(
  workspace: Workspace,
  code: PolarCode,
  info: Uint8Array,
  out: Uint8Array,
): Step {
  const u = workspace.allocate(Uint8Array, code.n);
  return planMatching(workspace, code, out, (words) =>
    workspace.kernels.polarEncode(layOut(workspace, code), info, words, info.length / code.k, u),
  );
}

/** The nodes of the tree over these bits, parents first, down to those that can be decided at once. */
function prune(isFree: readonly boolean[]): number[] {
  const [free, { length }] = [isFree.filter(Boolean).length, isFree];
  if (free === 0) return [FROZEN];
  if (free === length) return [FREE];
  if (free === 1 && isFree[length - 1]) return [REPETITION];
  if (free === length - 1 && !isFree[0]) return [EVEN];
  return [SPLIT, ...prune(isFree.slice(0, length / 2)), ...prune(isFree.slice(length / 2))];
}

function layOutList(workspace: Workspace, { n, positions }: PolarCode, size: number): PolarList {
  const free = new Set(positions);
  const integers = (count: number) => workspace.allocate<Int32Array>(Int32Array, count * size);
  // The levels halve, but none takes less than a vector.
  const levels = 2 * n + 8;
  return {
    nodes: workspace.allocate(Int32Array, prune(Array.from({ length: n }, (_, i) => free.has(i)))),
    llrs: workspace.allocate(Float32Array, levels * size),
    bits: integers(2 * levels),
    ancestors: integers(2 * Math.log2(n) + 1),
    paths: integers(5),
    weakest: integers(4),
    flips: integers(2 * size),
    ...{ size, count: 0, nextFlip: 0 },
  };
}

interface DecoderPorts {
  readonly in: Float32Array;
  readonly info: Float32Array;
  readonly code?: Float32Array;
  readonly passed?: Float32Array;
}

export function planPolarDecoder(
  workspace: Workspace,
  code: PolarCode,
  ports: DecoderPorts,
  { listSize, adaptive }: { readonly listSize: number; readonly adaptive: boolean },
): Step {
  const { n, k, shortened, crc, positions } = code;
  const { info, passed = workspace.allocate(Float32Array, info.length / k) } = ports;
  return planRecovery(workspace, code, ports, (llrs, totals) => {
    const words = {
      llrs,
      info,
      passed,
      code: totals ?? info,
      lanes: workspace.allocate<Float32Array>(Float32Array, 12 * n),
      givesWord: totals ? 1 : 0,
      rows: passed.length,
    };
    const markShortened = (): void => {
      for (let start = 0; start < llrs.length; start += n)
        for (const bit of shortened) llrs[start + bit] = SHORTENED;
    };
    // Erasures decode to zeros, whose CRC holds.
    const failErased = (): void => {
      const sent = ports.in.length / passed.length;
      for (let row = 0; row < passed.length; row++) {
        let heard = 0;
        for (let at = row * sent; at < (row + 1) * sent; at++) if (ports.in[at] !== 0) heard++;
        if (heard < positions.length) passed[row] = 0;
      }
    };
    const list = layOutList(workspace, code, listSize);
    return sequence(
      markShortened,
      workspace.kernels.polarDecode(
        layOut(workspace, code),
        list,
        words,
        adaptive && crc ? 1 : listSize,
        listSize,
      ),
      ...(ports.passed ? [failErased] : []),
    );
  });
}
