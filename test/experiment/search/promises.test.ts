// A search keeps the promises of any run.
import { run, simulate } from "hopflow";
import { lastValueFrom, takeWhile, toArray } from "rxjs";
import { describe, expect, test } from "vitest";
import { MRC, SEARCH_CASES, TWO_HOPS } from "../../../bench/search-cases.js";
import { resultCsv } from "../../../src/report/csv.js";
import { panelsOf } from "../../../src/report/figure/panels.js";
import { runCommand } from "../../support/commands.js";
import { scratch } from "../../support/files.js";
import { faultsOf, link, numbersOf } from "../../support/graphs.js";
import { range } from "../../support/maths.js";
import { merge, runFrom } from "../../support/saved-runs.js";
import { pointOf } from "../../support/searches.js";

const SNR = { snrDb: { from: 0, to: 40 } };
const NESTED = {
  ...TWO_HOPS,
  solve: { snrDb: { from: 0, to: 40, tolerance: 0.3 } },
  target: { outage: 0.2 },
  optimise: { split: { from: 0.05, to: 0.95 } },
  minimise: "outage",
  stop: { precision: 0.3 },
  sweep: { position: [0.4, 0.7] },
};
const RARE = { ...MRC, solve: SNR, target: { ber: 1e-4 }, rare: true };
const answers = ({ points }) =>
  points.map((point) => ({ ...numbersOf(point), found: point.found, search: point.search }));

describe.each([
  ["a nested search", NESTED],
  ["a search with rare events", RARE],
])("%s", (_, flowgraph) => {
  test("has the same bits on two threads, and when it is resumed part-way", async () => {
    const events = await lastValueFrom(run(flowgraph, { threads: 1 }).pipe(toArray()));
    const expected = answers(events.at(-1).result);
    expect(answers(await simulate(flowgraph, { threads: 2 }))).toEqual(expected);
    for (const share of [0.3, 1]) {
      const saved = events.slice(0, share * events.length).flatMap(({ state }) => state ?? []);
      const states = new Map(saved.map((state) => [state.key, JSON.parse(JSON.stringify(state))]));
      const resumed = await lastValueFrom(run(flowgraph, { threads: 1, states }).pipe(toArray()));
      expect(answers(resumed.at(-1).result)).toEqual(expected);
      const work = ({ points }) => points.map(({ workSeconds }) => workSeconds);
      if (share === 1)
        work(resumed.at(-1).result).forEach((seconds, i) =>
          expect(seconds).toBeCloseTo(work(events.at(-1).result)[i], 9),
        );
    }
  });
});

test("shards of a search merge, and its result plots and exports what was found", async () => {
  const whole = await simulate(NESTED, { threads: 1 });
  const shards = await Promise.all(
    [1, 2].map((index) => runFrom(undefined, NESTED, { shard: { index, count: 2 } })),
  );
  expect(
    answers(
      await merge(
        NESTED,
        shards.map(({ result }) => result),
      ),
    ),
  ).toEqual(answers(whole));

  const lines = panelsOf([{ result: whole }]).map(({ yLabel, yScale, series }) => [
    yLabel,
    yScale,
    series[0].samples.map(({ x, value }) => [x, value]),
  ]);
  const line = (name) => whole.points.map(({ params, found }) => [params.position, found[name].value]);
  expect(lines).toEqual([
    ["SNR (dB)", "linear", line("snrDb")],
    ["Split", "linear", line("split")],
  ]);
  expect(resultCsv(whole)).toContain(`,split,,${whole.points[0].found.split.value},`);
});

test("a search tells of its answer so far while it runs", async () => {
  const events = run(MRC, { solve: SNR, target: { ber: 1e-2 }, threads: 1 }).pipe(
    takeWhile(({ type }) => type !== "point"),
    toArray(),
  );
  const widths = (await lastValueFrom(events)).flatMap(({ point }) =>
    point?.found.snrDb.ci95 ? point.found.snrDb.ci95[1] - point.found.snrDb.ci95[0] : [],
  );
  expect(widths[0]).toBeGreaterThan(2 * widths.at(-1));
});

test("the command line searches, warns of what it has not found, and repeats a saved search", async () => {
  const folder = scratch({ "hops.json": TWO_HOPS });
  const search =
    "run hops.json --solve snrDb=0:10 --target theory=0.05 --optimize split=0.05:0.95 --minimize theory --trials 4";
  const first = await runCommand(`${search} --sweep position=0.5,0.95 --json --strict`.split(" "), folder);
  const { points } = JSON.parse(first.stdout);
  expect([first.status, points[0].found.split.value, points[1].found.snrDb.value]).toEqual([
    2,
    expect.closeTo(0.5, 3),
    null,
  ]);
  expect(first.stderr).toMatch(/warning: At position = 0.95: theory stays above 0.05 from snrDb = 0 to 10/);
  const again = await runCommand(["run", "saved.json", "--json"], scratch({ "saved.json": first.stdout }));
  expect(answers(JSON.parse(again.stdout))).toEqual(answers({ points }));
});

test("a request that sets or sweeps a searched parameter ends its search", async () => {
  const { found, params } = await pointOf(RARE, { set: { snrDb: 7 }, rare: false, trials: 2 });
  expect([found, params.snrDb]).toEqual([undefined, 7]);
  const fixed = await pointOf(NESTED, { set: { snrDb: 7 } });
  expect(Object.keys(fixed.found)).toEqual(["split"]);
});

test("intervals cover the truth", async () => {
  const seeds = range(40);
  for (const { flowgraph, options, exact } of [SEARCH_CASES[1], SEARCH_CASES[5]]) {
    const [[name, value]] = Object.entries(exact);
    const rough = { ...options, stop: { precision: 0.4 }, tolerance: options.solve && 0.6 };
    const points = [];
    for (const seed of seeds) points.push(await pointOf(flowgraph, { ...rough, seed }));
    const misses = points.filter(
      ({
        found: {
          [name]: { ci95 },
        },
      }) => !(ci95?.[0] <= value && value <= ci95[1]),
    );
    // 2 misses are expected, with a standard error of 1.4.
    expect(misses.length).toBeLessThanOrEqual(6);
  }
});

test.each([
  [{ solve: SNR }, /needs one metric and its target/],
  [{ solve: SNR, target: { bre: 0.1 } }, /there is no metric "bre" to search by \| did you mean "ber"/],
  [{ solve: SNR, target: { ber: 3 } }, /between 0 and 1/],
  [{ solve: { snr: SNR.snrDb }, target: { ber: 0.1 } }, /there is no parameter "snr"/],
  [{ solve: { snrDb: { from: 3, to: 3 } }, target: { ber: 0.1 } }, /holds only one value/],
  [{ solve: SNR, target: { ber: 0.1 }, optimise: SNR, minimise: "ber" }, /both solved for and optimised/],
  [{ optimise: SNR }, /needs one metric to minimise or maximise/],
  [
    {
      optimise: { a: [1], b: [1], c: [1], d: [1], snrDb: [1] },
      minimise: "ber",
      params: { a: 1, b: 1, c: 1, d: 1 },
    },
    /limit is 4/,
  ],
  [
    { optimise: { a: { from: 0, to: 2 } }, minimise: "ber", params: { a: { default: 1, maximum: 1 } } },
    /a must be a number ≤ 1, not 2/,
  ],
  [
    {
      optimise: { a: { from: 2, to: 62 } },
      minimise: "ber",
      params: { a: 2 },
      blocks: { bits: { type: "source.bits", count: "=a" } },
    },
    /whole number.*at the point a = /,
  ],
  [{ compare: "AF" }, /there is no curve "AF"/],
])("refuses %j", async (keys, message) => {
  expect((await faultsOf(link(keys))).join()).toMatch(message);
});
