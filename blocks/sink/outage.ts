import { defineBlock } from "hopflow/block";

export default defineBlock({
  type: "sink.outage",
  summary: "Measures an outage probability: the share of values that fall below a limit.",
  keywords: ["outage probability", "CDF", "threshold", "coverage"],
  notes:
    "A value that equals the limit is no outage. For several limits at once, use `sink.cdf`, which counts it.",
  params: { limit: { type: "number", description: "For an SINR and a rate of R bits a symbol, 2^R − 1." } },
  inputs: { in: { element: "real", shape: ["N"], description: "Such as each subcarrier's SINR, linear." } },
  metric: { outOf: "N", isMeanOfValues: true, label: "Outage probability" },
  prepare({ params: { limit }, sizes: { N } }) {
    return ({ in: values, metric }) => {
      let below = 0;
      for (let i = 0; i < N; i++) if (values[i] < limit) below++;
      metric[0] = below / N;
    };
  },
});
