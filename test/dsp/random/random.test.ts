import { describe, expect, test } from "vitest";
import { RandomStreams } from "../../../src/dsp/random/random.js";
import { Workspace } from "../../../src/dsp/runtime/workspace.js";
import { expectClose, expectEstimate, expectMean, range, testRandom } from "../../support/maths.js";

const workspace = new Workspace();

function streams(trials, seed = 1, name = "block", first = 0) {
  const made = new RandomStreams(workspace, trials, seed, name);
  made.start(first);
  return made;
}

function expectShare(count, trials, share, label) {
  expectEstimate(
    { value: count / trials, stdError: Math.sqrt((share * (1 - share)) / trials) },
    share,
    label,
  );
}

describe("streams", () => {
  test("seeding gives Random123's known answer for Threefry-4x32-20", () => {
    const states = workspace.allocate(Uint32Array, 16);
    workspace.kernels.seedStreams(
      states,
      1,
      workspace.allocate(Uint32Array, 4),
      workspace.allocate(Float64Array, 1),
    )();
    expect([0, 4, 8, 12].map((i) => states[i])).toEqual([0x9c6ca96a, 0xe17eae66, 0xfc10ecd4, 0x5256a7d8]);
  });

  test("each lane is xoshiro128++", () => {
    const { states } = streams(1);
    const rotate = (x, bits) => (x << bits) | (x >>> (32 - bits));
    const expected = range(4).map((lane) => {
      const s = range(4).map((word) => states[4 * word + lane]);
      return range(8).map(() => {
        const [result, shifted] = [(rotate(s[0] + s[3], 7) + s[0]) >>> 0, s[1] << 9];
        [s[2], s[3]] = [s[2] ^ s[0], s[3] ^ s[1]];
        [s[0], s[1], s[2], s[3]] = [s[0] ^ s[3], s[1] ^ s[2], s[2] ^ shifted, rotate(s[3], 11)];
        return result;
      });
    });
    const words = workspace.allocate(Uint32Array, 32);
    workspace.kernels.randomWords(states, words, 32)();
    expect([...words]).toEqual(range(32).map((i) => expected[i % 4][i >> 2]));
  });

  test("a stream depends on seed, name and trial, and not on its place in a batch", () => {
    const first = (...args) =>
      streams(1, ...args)
        .lane(0)
        .uniform();
    expect(
      streams(8, 1, "a", 2 ** 32 - 3)
        .lane(5)
        .uniform(),
    ).toBe(first(1, "a", 2 ** 32 + 2));
    const others = [
      first(1, "a", 2),
      first(2, "a", 2),
      first(1 + 2 ** 32, "a", 2),
      first(1, "b", 2),
      first(1, "a", 2 + 2 ** 32),
    ];
    expect(new Set(others).size).toBe(5);
  });

  test("single draws have the right moments", () => {
    const random = streams(1).lane(0);
    const draw = (next) => range(100_000).map(next);
    expectMean(
      draw(() => random.uniform() ** 2),
      1 / 3,
    );
    expectMean(
      draw(() => Number(random.integer(7) === 6)),
      1 / 7,
    );
    expectMean(
      draw(() => random.normal() ** 4),
      3,
    );
    expectMean(
      draw(() => random.normal() * random.normal()),
      0,
    );
  });
});

test.each([5, 130, 20_000])("bits are fair and unrelated to those near them, in rows of %i", (count) => {
  const trials = Math.ceil(400_000 / count);
  const bits = workspace.build(() => {
    const out = workspace.allocate(Uint8Array, trials * count);
    streams(trials).bits(out)();
    return out;
  });
  expectShare(bits.filter((bit) => bit === 1).length, bits.length, 0.5, "ones");
  for (const lag of [1, 4, 16, 128, count]) {
    expectShare(
      bits.slice(lag).filter((bit, i) => bit === bits[i]).length,
      bits.length - lag,
      0.5,
      `lag ${lag}`,
    );
  }
});

describe("Gaussian noise", () => {
  test("Box–Muller matches float64, out to the largest radius", () => {
    const { uniform } = testRandom();
    const word = () => Math.floor(uniform() * 2 ** 32);
    const radii = range(4096).map((i) => (i < 64 ? i : Math.floor(word() / 2 ** (i % 28))));
    const angles = radii.map((_, i) => (i === 0 ? 0 : word()));
    const words = workspace.allocate(Uint32Array, 8);
    const out = workspace.allocateComplex(4);
    const transform = workspace.kernels.boxMuller(words, out, 2);
    const [re, im] = [[], []];
    for (let at = 0; at < 4096; at += 4) {
      words.set([radii, angles].flatMap((w) => w.slice(at, at + 4)));
      transform();
      re.push(...out.re);
      im.push(...out.im);
    }
    radii.forEach((radiusWord, i) => {
      const radius = Math.sqrt(
        -2 * Math.log(((radiusWord >>> 1) + ((angles[i] & 127) + 0.5) / 128) / 2 ** 31),
      );
      const angle = Math.PI * ((angles[i] >> 8) / 2 ** 24 + ((angles[i] >> 7) & 1));
      expectClose([re[i], im[i]], [radius * Math.cos(angle), radius * Math.sin(angle)], 3e-6);
    });
    expect(re[0]).toBeGreaterThan(7.3);
  });

  test("the tails hold in 2·10⁸ draws", () => {
    const twoSidedTails = {
      1: 0.3173105079,
      3: 2.699796063e-3,
      4: 6.334248367e-5,
      5: 5.733031438e-7,
      5.5: 3.797912493e-8,
    };
    const out = workspace.allocateComplex(10_000);
    const fill = streams(1).gaussian(out, 2);
    const beyond = new Float64Array(16);
    for (let round = 0; round < 10_000; round++) {
      fill();
      for (const plane of [out.re, out.im])
        for (let i = 0; i < 10_000; i++) beyond[(2 * Math.abs(plane[i])) | 0]++;
    }
    for (const [sigmas, share] of Object.entries(twoSidedTails)) {
      expectShare(
        beyond.slice(2 * Number(sigmas)).reduce((a, b) => a + b),
        2e8,
        share,
        `beyond ${sigmas}σ`,
      );
    }
  });

  test("it is circular and white, within and between trials", () => {
    const out = workspace.allocateComplex(301 * 500);
    streams(500).gaussian(out, 2)();
    const [re, im] = [[...out.re], [...out.im]];
    expectMean(re, 0);
    expectMean(
      re.map((x, i) => x * im[i]),
      0,
    );
    expectMean(
      re.map((x, i) => x ** 2 * im[i] ** 2),
      1,
    );
    for (const lag of [1, 4, 256, 301])
      expectMean(
        re.slice(lag).map((x, i) => x * re[i]),
        0,
        `lag ${lag}`,
      );
  });
});
