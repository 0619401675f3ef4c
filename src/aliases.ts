import type { Alias } from "./graph/registry.js";

/** Released block types that now go by another name. */
export const ALIASES: readonly Alias[] = [
  { type: "estimate.jointTaps", aliasOf: "estimate.lsTaps", defaults: { phaseBins: 2 } },
  { type: "source.indices", aliasOf: "source.real", defaults: { element: "index" } },
];
