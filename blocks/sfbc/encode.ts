import { defineBlock, viewAxis } from "hopflow/block";
import { codeAxis, planSfbcEncoder, sfbcCode, sfbcParams } from "hopflow/dsp";

export default defineBlock({
  type: "sfbc.encode",
  summary:
    "Encodes symbols with an orthogonal block code over frequency (SFBC) or time (STBC), such as Alamouti's, and gives one sender's column.",
  keywords: [
    "Alamouti",
    "STBC",
    "OSTBC",
    "orthogonal design",
    "space-frequency",
    "space-time",
    "transmit diversity",
    "distributed",
  ],
  formula: "G2 = [a, b; −b*, a*], G4 = [G2, c·I; −c*·I, G2ᴴ], G8 = [G4, d·I; −d*·I, G4ᴴ]",
  notes:
    "Each P symbols fill K adjacent subcarriers or rows, and keep their energy. `sfbc.receive` decodes them after a link. So their mean energy is P/K: 3/4 in G4, and 1/2 in G8. The expression `sfbcSymbols(subcarriers, relays, design)` gives S.",
  params: {
    ...sfbcParams,
    column: { type: "integer", minimum: 0, description: "This sender's, from 0: `=index` in a repeat." },
    axis: codeAxis,
  },
  inputs: {
    in: {
      element: "complex",
      domain: "frequency",
      shape: ["...axes"],
      takesObservation: true,
      description: "S symbols along the axis, or what a relay forwards.",
    },
  },
  outputs: {
    out: { element: "complex", domain: "frequency", shape: ["coded"], description: "S·K/P values along it." },
  },
  record: { sends: "symbols", share: "rate" },
  check: ({ params: { column, relays } }) =>
    column >= relays && `there is no column ${column} among ${relays} relays; columns count from 0`,
  derive({ params, sizes }) {
    const { length: S, resized } = viewAxis(sizes.axes, params.axis);
    const { rows, symbols } = sfbcCode(params.relays, params.design);
    if (S % symbols !== 0) throw new Error(`${S} symbols do not fill whole code blocks of ${symbols}`);
    return { coded: resized((S / symbols) * rows), rate: symbols / rows };
  },
  prepareBatch: ({ params: { relays, design, column, axis }, sizes, ports, workspace }) =>
    planSfbcEncoder(
      workspace,
      sfbcCode(relays, design),
      column,
      ports.in,
      ports.out,
      viewAxis(sizes.axes, axis).inner,
    ),
});
