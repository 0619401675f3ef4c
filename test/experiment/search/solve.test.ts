import { simulate } from "hopflow";
import { describe, expect, test } from "vitest";
import { MRC, TWO_HOPS, awgnEbN0Db, mrcSnrDb, snrDbFor } from "../../../bench/search-cases.js";
import { link } from "../../support/graphs.js";
import { expectEstimate } from "../../support/maths.js";
import { closedForm, expectFound, pointOf } from "../../support/searches.js";

const SNR = { snrDb: { from: 0, to: 40 } };

describe("solving", () => {
  test("finds an SNR to ±0.1 dB, and measures the point there on trials of its own", async () => {
    const options = { solve: { ebN0Db: { from: 0, to: 40 } }, target: { ber: 1e-4 }, threads: 1 };
    const { points, sweep } = await simulate("basics/awgn", options);
    const [{ found, params, metrics, trials, stoppedBy }] = points;
    expect([points.length, sweep.map(({ name }) => name), stoppedBy]).toEqual([1, [], "tolerance"]);
    expectFound(found.ebN0Db, awgnEbN0Db(1e-4), 0.1);
    expect(params.ebN0Db).toBe(found.ebN0Db.value);
    expect(metrics).toEqual((await pointOf("basics/awgn", { set: params, trials })).metrics);
  });

  test("takes a tolerance, and fewer trials for a wider one", async () => {
    const [wide, narrow] = await Promise.all(
      [1, 0.25].map((tolerance) => pointOf(MRC, { solve: SNR, target: { ber: 1e-2 }, tolerance })),
    );
    expectFound(wide.found.snrDb, mrcSnrDb(1e-2, 1), 1);
    expectFound(narrow.found.snrDb, mrcSnrDb(1e-2, 1), 0.25);
    expect(wide.search.trials).toBeLessThan(narrow.search.trials / 4);
  });

  test("works at each point of a sweep, with rare events", async () => {
    const options = {
      solve: SNR,
      target: { ber: 1e-7 },
      sweep: { branches: [2, 3] },
      tolerance: 0.2,
      rare: true,
      threads: 1,
    };
    for (const { params, found } of (await simulate(MRC, options)).points)
      expectFound(found.snrDb, mrcSnrDb(1e-7, params.branches), 0.2);
  });

  test("gives each curve its own target or metric", async () => {
    const curves = [{ metric: "outage" }, { metric: "theory" }, { metric: "theory", target: 1e-3 }];
    const { points } = await simulate({ ...TWO_HOPS, solve: SNR, target: 0.2, curves }, { threads: 1 });
    expectFound(points[0].found.snrDb, snrDbFor(0.2, 0.5, 0.6), 0.1);
    expectFound(points[1].found.snrDb, snrDbFor(0.2, 0.5, 0.6), 1e-4);
    expectFound(points[2].found.snrDb, snrDbFor(1e-3, 0.5, 0.6), 1e-4);
  });

  test("goes by a derived metric that has no value where there are no errors", async () => {
    const flowgraph = link({ derived: { berDb: "=toDb(ber)" } });
    const { found } = await pointOf(flowgraph, { solve: SNR, target: { berDb: -30 } });
    expectFound(found.snrDb, awgnEbN0Db(1e-3) + 10 * Math.log10(2), 0.1);
  });

  test("searches a wide positive range on a log scale, where the metric may rise", async () => {
    const flowgraph = link({
      params: { noise: 1 },
      blocks: { channel: { type: "link.awgn", noiseVariance: "=noise" } },
    });
    const { found, metrics } = await pointOf(flowgraph, {
      solve: { noise: { from: 1e-4, to: 10 } },
      target: { ber: 1e-2 },
    });
    const exact = 10 ** (-awgnEbN0Db(1e-2) / 10) / 2;
    expectFound(found.noise, exact, 0.021 * exact);
    expectEstimate(metrics.ber, 1e-2);
  });

  test("gives the first whole number that passes the target", async () => {
    const { found, notes } = await pointOf(MRC, {
      solve: { branches: { from: 1, to: 8 } },
      target: { ber: 1e-2 },
      set: { snrDb: 4 },
    });
    expect([2, 3].map((branches) => mrcSnrDb(1e-2, branches) < 4)).toEqual([false, true]);
    expect(found.branches).toEqual({ value: 3, ci95: [3, 3] });
    expect(notes[0]).toMatch(/^ber is .* at branches = 2 and .* at branches = 3$/);
  });

  test("brackets a jump over the target", async () => {
    const channel = { type: "link.awgn", noiseVariance: "=snrDb < 17.3 ? 0.5 : 0.35" };
    const { found } = await pointOf(link({ blocks: { channel } }), { solve: SNR, target: { ber: 0.06 } });
    expect(found.snrDb.ci95[0]).toBeLessThan(17.3);
    expect(found.snrDb.ci95[1]).toBeGreaterThanOrEqual(17.3);
    expect(found.snrDb.ci95[1] - found.snrDb.ci95[0]).toBeLessThanOrEqual(0.2);
  });

  test("says when a metric crosses its target twice", async () => {
    const { found, notes } = await pointOf(closedForm("(x - 0.5)^2"), {
      solve: { x: { from: 0, to: 1 } },
      target: { y: 0.04 },
    });
    expectFound(found.x, 0.3, 1e-5);
    expect(notes.join()).toMatch(/crosses its target again/);
  });

  test("keeps a true, wider interval at its limit on trials", async () => {
    const { found, stoppedBy, notes } = await pointOf(MRC, {
      solve: SNR,
      target: { ber: 1e-2 },
      stop: { maxTrials: 4000 },
    });
    expect([stoppedBy, notes.join()]).toEqual(["maxTrials", expect.stringMatching(/limit of 4,000 trials/)]);
    expectFound(found.snrDb, mrcSnrDb(1e-2, 1), 1.5);
  });
});

describe("no value is made up for", () => {
  const floor = link({ blocks: { channel: { type: "link.awgn", noiseVariance: "=fromDb(-snrDb) + 0.15" } } });
  test.each([
    [
      "a target beyond the range",
      MRC,
      { solve: { snrDb: { from: 0, to: 10 } } },
      /stays above 1e-3 .* at snrDb = 10, so the target lies outside the range/,
    ],
    [
      "a target before the range",
      link(),
      { solve: { snrDb: { from: 12, to: 40 } } },
      /stays below 1e-3 from snrDb = 12 to 40/,
    ],
    ["an error floor", floor, { solve: SNR }, /levels off at an error floor/],
    [
      "a target too rare for the limit",
      MRC,
      { solve: { snrDb: { from: 0, to: 90 } }, target: { ber: 1e-8 }, stop: { maxTrials: 5000 } },
      /5,000 trials is too low/,
    ],
    ["a search that runs out of time", MRC, { solve: SNR, stop: { maxSeconds: 1e-9 } }, /ran out of time/],
  ])("%s", async (_, flowgraph, options, reason) => {
    const { found, params, metrics } = await pointOf(flowgraph, { target: { ber: 1e-3 }, ...options });
    expect(found.snrDb).toEqual({ value: null, ci95: null, reason: expect.stringMatching(reason) });
    expect([params.snrDb, metrics]).toEqual([undefined, {}]);
  });

  test.each([1, 2, 3, 4])("a floor whose samples differ by chance, at seed %d", async (seed) => {
    const limited = {
      params: { snrDb: 10 },
      blocks: {
        fade: { type: "source.gaussian", count: 1 },
        snr: { type: "math.formula", formula: "min(fromDb(snrDb), 300) * abs2(h)" },
        outage: { type: "sink.outage", limit: 1 },
      },
      connections: ["fade -> snr -> outage"],
    };
    const { found } = await pointOf(limited, { solve: SNR, target: { outage: 1e-3 }, seed });
    expect(found.snrDb.reason).toContain("error floor");
  });

  test("a curve that turns back before the target", async () => {
    const noiseVariance = "=0.2 + (snrDb - 20) ^ 2 / 400";
    const turning = link({ blocks: { channel: { type: "link.awgn", noiseVariance } } });
    const { found } = await pointOf(turning, { solve: SNR, target: { ber: 1e-3 } });
    expect(found.snrDb.reason).toMatch(/turns back near .* at snrDb = 20/);
  });
});
