import { defineBlock, viewAxis } from "hopflow/block";
import { SenderModel, SfbcReceiver, codeAxis, sfbcCode, sfbcParams } from "hopflow/dsp";

const signals = { element: "observation", variadic: true } as const;

export default defineBlock({
  type: "sfbc.receive",
  summary:
    "Decodes Alamouti's or another orthogonal block code, over frequency or time, from the observations of any branches.",
  keywords: [
    "Alamouti",
    "STBC",
    "OSTBC",
    "space-time",
    "space-frequency",
    "transmit diversity",
    "distributed",
    "MIMO",
  ],
  formula: "The unbiased LMMSE estimate of each code block's real and imaginary parts",
  notes:
    "If the channel is constant over a code block, this is Alamouti's combiner, with MRC of the branches. It also allows for a channel that is not, for correlated noise and interference, and for the gain and noise that AF relays bring to their encoders. It takes interference to be independent from place to place, so it does not exploit the code of another user. " +
    "For senders with carrier offsets, use `sfbc.combine`.",
  params: { ...sfbcParams, axis: codeAxis },
  inputs: {
    in: { ...signals, shape: ["...codedAxes"], usesNoise: true, description: "The branches." },
    columns: {
      ...signals,
      shape: ["...codedAxes"],
      description: "A wire from each `sfbc.encode`, in the order of their columns.",
    },
    sent: {
      ...signals,
      shape: ["...axes"],
      reads: "record",
      description: "What entered the encoders: one wire if they share it, or else one for each.",
    },
  },
  outputs: {
    out: {
      element: "observation",
      shape: ["axes"],
      description: "What was sent, with all that is left on it.",
    },
    error: {
      element: "real",
      shape: ["axes"],
      description: "The part of its noise variance that decoding has added.",
    },
  },
  record: {
    combines: "in",
    wanted: "columns",
    joint: true,
    estimates: "sent",
    error: "error",
    numberedBy: "column",
  },
  check({ params: { relays, design, axis }, sizes: { axes, codedAxes, wanted = relays } }) {
    const { rows, symbols } = sfbcCode(relays, design);
    const { length, resized } = viewAxis(axes, axis);
    if (wanted !== relays)
      return `its port columns needs a wire from each of ${relays} encoders, and has ${wanted}`;
    return (
      (length % symbols !== 0 || String(resized((length / symbols) * rows)) !== String(codedAxes)) &&
      `${axes.join(" × ")} symbols do not give ${codedAxes.join(" × ")} values in code blocks of ${symbols} on ${rows}; give it the encoders' relays, design and axis`
    );
  },
  prepareBatch({ params: { relays, design, axis }, sizes, ports }) {
    const model = new SenderModel(ports, relays);
    const receiver = new SfbcReceiver(
      sfbcCode(relays, design),
      model,
      ports.sent,
      viewAxis(sizes.axes, axis).inner,
    );
    return () => receiver.receive(ports.out, ports.error);
  },
});
