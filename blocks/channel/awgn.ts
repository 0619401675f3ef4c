import { type Complex, defineBlock, sequence } from "hopflow/block";
import { noiseVariance } from "hopflow/dsp";

function scaleToVariance({ re, im }: Complex, fixed: number, added: Float32Array): void {
  for (let i = 0; i < re.length; i++) {
    if (added[i] < 0) throw new Error(`its input variance is ${added[i]}, and cannot be negative`);
    const deviation = Math.sqrt(fixed + added[i]);
    re[i] *= deviation;
    im[i] *= deviation;
  }
}

export default defineBlock({
  type: "channel.awgn",
  summary: "Adds white Gaussian noise (AWGN) to complex values.",
  keywords: ["AWGN", "thermal noise", "SNR", "hardware impairments", "distortion noise"],
  formula: "y = x + n, n ~ CN(0, noiseVariance + variance)",
  notes:
    "Its noise is counted in the noise variance of an observation, or of symbols on their way from a mapper to a link. To feed a demapper or a combiner directly, use `link.awgn`.",
  params: { noiseVariance },
  inputs: {
    in: { element: "complex", description: "Time samples or subcarriers." },
    variance: {
      element: "real",
      optional: true,
      description: "Adds to noiseVariance, as distortion that follows a signal's power does.",
    },
  },
  outputs: { out: { element: "complex", noisy: true, description: "The same with noise." } },
  record: { scales: "in", by: 1, adds: "noiseVariance", addsMore: "variance" },
  isArithmetic: true,
  prepareBatch: ({ params, ports: { in: x, variance, out }, streams, kernels }) =>
    sequence(
      streams.gaussian(out, variance ? 1 : params.noiseVariance),
      ...(variance ? [() => scaleToVariance(out, params.noiseVariance, variance)] : []),
      kernels.addReal(x.re, out.re, out.re, out.re.length),
      kernels.addReal(x.im, out.im, out.im, out.im.length),
    ),
});
