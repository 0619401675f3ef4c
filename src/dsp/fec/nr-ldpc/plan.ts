import { type Step, sequence } from "../../runtime/step.js";
import type { Workspace } from "../../runtime/workspace.js";
import { type DecoderOptions, planLdpcDecoder, planLdpcEncoder } from "../ldpc/plan.js";
import { planMatching, planRecovery } from "../rate-matching.js";
import { nrLdpcCode } from "./code.js";
import type { NrLdpcSettings } from "./layout.js";
import { TransportBlock } from "./transport.js";

export function planNrLdpcEncoder(
  workspace: Workspace,
  settings: NrLdpcSettings,
  info: Uint8Array,
  out: Uint8Array,
): Step {
  const { layout, block, matching } = nrLdpcCode(settings);
  return planMatching(workspace, matching, out, (words) => {
    if (!layout.crc) return planLdpcEncoder(workspace, block, info, words);
    const transport = new TransportBlock(layout);
    const blocks = workspace.allocate(Uint8Array, (words.length / block.n) * block.k);
    return sequence(() => transport.segment(info, blocks), planLdpcEncoder(workspace, block, blocks, words));
  });
}

interface DecoderPorts {
  readonly in: Float32Array;
  readonly info: Float32Array;
  readonly code?: Float32Array;
  readonly passed: Float32Array;
}

/** With no CRC, every word has passed. */
export function planNrLdpcDecoder(
  workspace: Workspace,
  settings: NrLdpcSettings & DecoderOptions,
  ports: DecoderPorts,
): Step {
  const { layout, block, matching } = nrLdpcCode(settings);
  return planRecovery(workspace, matching, ports, (llrs, code) => {
    const info = layout.crc
      ? workspace.allocate(Float32Array, (llrs.length / block.n) * block.k)
      : ports.info;
    const transport = layout.crc && new TransportBlock(layout);
    return sequence(planLdpcDecoder(workspace, block, { in: llrs, info, code }, settings), () =>
      transport ? transport.assemble(info, ports.info, ports.passed) : ports.passed.fill(1),
    );
  });
}
