import { runBlock, runFrames } from "hopflow/testing";
import { describe, expect, test } from "vitest";
import { dft, expectClose, planar, range, testRandom } from "../../support/maths.js";
import { bruteForcePlacer, comb } from "../../support/pilots.js";

const PRIORS = [
  [0.5, 0.3, 0.15, 0.05],
  [1.2, 0.4],
  [0.06, 0.03, 0.01],
];

/** Several draws of the links' estimates, each with its brute-force placer. */
function draws(params, N, count = 6) {
  const random = testRandom(N);
  return range(count).map(() => {
    const estimates = params.priors.map(({ length }) =>
      dft(random.complex(length), N).map((gain) => gain.map(Math.fround)),
    );
    return { in: estimates.map(planar), placer: bruteForcePlacer(params, estimates) };
  });
}

const cases = ["none", "inverse", "ordered"].flatMap((pairing) => [
  { pairing, priors: PRIORS.slice(0, 2), noiseVariance: 0.01, pilotPower: 1 },
  { pairing, priors: PRIORS, noiseVariance: 0.2, pilotPower: 2 },
  { pairing, priors: PRIORS.slice(0, 2), noiseVariance: 1e-4, pilotPower: 0.5 },
]);

describe.each(cases)("with pairing $pairing and noise $noiseVariance", (params) => {
  const spaced = (count, N) => [comb(count, N), comb(count, N)];

  test.each([
    [13, 3],
    [24, 6],
  ])("IterPR on %i subcarriers makes the moves that fresh inverses make", (N, count) => {
    const start = spaced(count, N);
    for (const { placer, ...inputs } of draws(params, N)) {
      expect(
        runBlock("placement.iterative", {
          params: { ...params, iterations: 5 },
          inputs: { ...inputs, start },
        }),
      ).toEqual(placer.iterative(start, 5));
    }
  });

  test.each([0, 3, 5, "best"])("the decoupled rule with %s fixed pilots is as defined", (fixedPilots) => {
    for (const { placer, ...inputs } of draws(params, 17, 3)) {
      const { out } = runBlock("placement.decoupled", {
        params: { ...params, pilots: 5, fixedPilots },
        inputs,
      });
      expect(out).toEqual(placer.decoupled(5, fixedPilots));
    }
  });

  test("the exhaustive search skips no better placement, and the score is as defined", () => {
    for (const { placer, ...inputs } of draws(params, 7, 3)) {
      const { out } = runBlock("placement.exhaustive", {
        params,
        inputs: { ...inputs, start: spaced(2, 7) },
      });
      expect(out).toEqual(placer.optimal(2));
      const scored = runBlock("placement.score", {
        params: { ...params, subcarriers: 7 },
        inputs: { ...inputs, pilots: { indices: out } },
      });
      expectClose(scored.out, [placer.score(out)]);
    }
  });
});

test("IterPR starts from the pilots in force, except at each reset", () => {
  const [params] = cases;
  const [{ placer, ...inputs }] = draws(params, 16, 1);
  const [start, present] = [comb(4, 16), [1, 2, 7, 11]].map((set) => [set, set]);
  const frames = runFrames("placement.iterative", {
    params: { ...params, iterations: 1, resetEvery: 3 },
    frames: range(5).fill({ ...inputs, start, present }),
  });
  expect(frames).toEqual([start, present, present, start, present].map((from) => placer.iterative(from, 1)));
});

test.each(["meanSnr", "capacity", "errorRate"])(
  "IterPR by %s makes the moves that brute force makes",
  (criterion) => {
    const start = [comb(4, 13), comb(4, 13)];
    let swaps = 0;
    for (const params of cases
      .filter(({ noiseVariance }) => noiseVariance > 1e-3)
      .map((each) => ({ ...each, criterion }))) {
      for (const { placer, ...inputs } of draws(params, 13, 3)) {
        const found = runBlock("placement.iterative", {
          params: { ...params, iterations: 3 },
          inputs: { ...inputs, start },
        });
        expect(found).toEqual(placer.iterative(start, 3));
        swaps += found.swaps[0];
      }
    }
    expect(swaps).toBeGreaterThan(5);
  },
);

test("IterPR by error rate still tells placements apart where the rate is below the least float", () => {
  const params = { ...cases[0], noiseVariance: 1e-7, iterations: 3 };
  const inputs = { in: draws(params, 13, 1)[0].in, start: [comb(5, 13), comb(5, 13)] };
  const by = (criterion) => runBlock("placement.iterative", { params: { ...params, criterion }, inputs });
  expect([by("errorRate"), by("minSnr").swaps[0] > 0]).toEqual([by("minSnr"), true]);
});

test("equal placement rounds its spacing down", () => {
  const { out, data } = runBlock("placement.equal", { params: { subcarriers: 8, pilots: 3 } });
  expect([out[1], data[1]]).toEqual([
    [0, 2, 4],
    [1, 3, 5, 6, 7],
  ]);
});

test.each([
  [[0, 0], "subcarrier 0 is a pilot twice"],
  [[0, 7], "pilot 7 lies outside 0 to 6"],
])("the pilots %j stop the run", (set, message) => {
  const [params] = cases;
  const inputs = { in: draws(params, 7, 1)[0].in, start: [set, set] };
  expect(() => runBlock("placement.exhaustive", { params, inputs })).toThrow(message);
});
