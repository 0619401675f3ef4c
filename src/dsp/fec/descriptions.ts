// What sets a code, in a form that is equal for equal codes, however their settings are written.
import type { ConvolutionalSettings } from "./convolutional/code.js";
import { type NrLdpcSettings, nrLayout } from "./nr-ldpc/layout.js";
import { type PolarSettings, crcOf } from "./polar/code.js";
import type { TurboSettings } from "./turbo/code.js";

interface Coder<Settings> {
  readonly params: Omit<Settings, "infoBits" | "codeBits">;
  readonly sizes: { readonly k: number; readonly n: number };
}

type Description = Record<string, unknown>;

const unlessWhole = (puncture?: readonly (readonly number[])[]) =>
  puncture?.flat().includes(0) ? puncture : undefined;

export function describeConvolutional({ params }: Coder<ConvolutionalSettings>): Description {
  const { generators, feedback, tailBiting, puncture } = params;
  return { generators, feedback, tailBiting, puncture: unlessWhole(puncture) };
}

export function describeTurbo({ params, sizes }: Coder<TurboSettings>): Description {
  return { standard: "lte-turbo", infoBits: sizes.k, puncture: unlessWhole(params.puncture) };
}

export function describePolar({ params, sizes }: Coder<PolarSettings>): Description {
  return { standard: params.standard, infoBits: sizes.k, crc: crcOf(params) };
}

export function describeNrLdpc({ params, sizes }: Coder<NrLdpcSettings>): Description {
  const { standard, rv = [0], modulationOrder = 1 } = params;
  const { baseGraph } = nrLayout({ ...params, infoBits: sizes.k, codeBits: sizes.n / rv.length });
  return { standard, infoBits: sizes.k, rv, modulationOrder, baseGraph };
}
