import { simulate } from "hopflow";
import { expect, test } from "vitest";
import { link, noticesOf } from "../../support/graphs.js";

/** Two links, whose BERs are about 0.06 and 0.006. */
const twoLinks = (rest) =>
  link({
    blocks: {
      channel: { type: "link.awgn", noiseVariance: "=[0.4, 0.16][index]", repeat: 2 },
      decide: { type: "modem.decide", modulation: "qpsk", repeat: 2 },
      ber: { type: "sink.ber", repeat: 2 },
      power: { type: "sink.snr" },
    },
    connections: [...link().connections, "channel[0] -> power"],
    sweep: { snrDb: [0] },
    ...rest,
  });
const stop = { errors: 500 };

test.each([
  [{ stop, plot: { metrics: ["ber"] } }],
  [{ stop: { ...stop, metrics: ["ber"] }, plot: { metrics: ["power"] } }],
  [{ stop, plot: { metrics: ["ber[7]"] } }],
])("with %j the stop rule watches both copies of a sink", async (rest) => {
  const [{ metrics }] = (await simulate(twoLinks(rest), { threads: 1 })).points;
  expect(metrics["ber[1]"].errors).toBeGreaterThanOrEqual(500);
});

test("a plot of a repeated sink draws each copy", async () => {
  const { plots } = await simulate(twoLinks({ plot: { metrics: ["ber"] } }), { trials: 1, threads: 1 });
  expect(plots[0].metrics).toEqual(["ber[0]", "ber[1]"]);
});

test.each([
  [{ plot: { metrics: ["ber[7]"] } }, 'no point has the metric "ber[7]"; did you mean "ber[0]"?'],
  [{ curves: [{ metric: "ber" }] }, 'name one, such as "ber[0]"'],
])("%j earns a note", async (rest, note) => {
  expect(await noticesOf(twoLinks(rest))).toEqual([expect.stringContaining(note)]);
});
