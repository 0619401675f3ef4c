import { join } from "node:path";
import { InputError, validate } from "hopflow";
import { expect, test } from "vitest";
import { scratch } from "../support/files.js";
import { faultsOf, link } from "../support/graphs.js";

const [CHAIN, SENT] = link().connections;
const wired = (blocks, ...connections) => link({ blocks, connections });
const add = { type: "math.add" };
const through = { inputs: { in: {} }, outputs: { out: {} }, connections: ["in -> inner -> out"] };

test.each([
  [
    link({ blocks: { map: { type: "modem.mapp" } } }),
    'unknown block type "modem.mapp" | did you mean "modem.map"?',
  ],
  [
    link({ blocks: { bits: { type: "source.bits", cont: 64 } } }),
    'no parameter "cont" | did you mean "count"?',
  ],
  [link({ blocks: { bits: { type: "source.bits" } } }), 'bits (source.bits) needs the parameter "count"'],
  [
    link({ blocks: { bits: { type: "source.bits", count: 0 } } }),
    "count must be a list of 1 or more, each a whole number ≥ 1, not 0",
  ],
  [
    link({ blocks: { bits: { type: "source.bits", count: "=snrdb" } } }),
    'unknown name "snrdb" | did you mean "snrDb"?',
  ],
  [link({ blocks: { bits: { type: "source.bits", count: "2 * snrDb" } } }), "an expression starts with ="],
  [link({ blocks: { map: { type: "modem.map", modulation: "qspk" } } }), 'not "qspk" | did you mean "qpsk"?'],
  [
    link({ blocks: { channel: { type: "link.awgn", noiseVariance: "=-snrDb" } } }),
    "noiseVariance must be a number ≥ 0, not -4 | snrDb = 4",
  ],
  [
    link({ blocks: { channel: { type: "link.awgn", noiseVariance: "=1/0" } } }),
    "noiseVariance: 1 / 0 is Infinity",
  ],
  [
    link({ blocks: { channel: { type: "link.ofdm", noiseVariance: 1, taps: 2, cyclicPrefix: 33 } } }),
    "inside channel (link.ofdm)",
  ],
  [link({ blocks: { bits: { type: "source.bits", pass: ["count"] } } }), 'unknown name "count"'],
  [link({ blocks: { bits: { type: "source.bits", pass: ["snrDb"] } } }), 'has no parameter "snrDb"'],
  [link({ blocks: { bits: { type: "source.bits", pass: ["count"], count: 2 } } }), '"count" is given twice'],
  [
    link({ experiments: { first: {}, b: { like: "frist" } } }),
    'no experiment "frist" | did you mean "first"?',
  ],
  [link({ experiments: { a: { like: "a" } } }), 'the experiment "a" is like itself'],
  [wired({}, CHAIN, "bits -> ber.snt"), 'ber (sink.ber) has no input "snt" | did you mean "sent"?'],
  [wired({}, CHAIN, "bit -> ber.sent"), 'there is no block "bit" | did you mean "bits"?'],
  [wired({}, CHAIN, "bits -> ber"), "ber has several inputs | name one: ber.sent, ber.received"],
  [wired({}, CHAIN, "bits => ber.sent"), 'cannot read this connection from "bits => ber.sent"'],
  [wired({}, CHAIN, "bits.out[1] -> ber.sent"), "brackets come before the port: bits[1].out"],
  [wired({}, CHAIN, SENT, "map -> channel.power"), "power is a parameter, which is fixed before the run"],
  [link({ blocks: { map: { type: "my.limiter" } } }), "load its module with --blocks"],
  [link({ blocks: { bits: { type: "source.bits", count: "=map" } } }), "map is a block"],
  [
    wired({ f: { type: "math.formula", formula: "snrDb * x" } }, CHAIN, SENT, "map -> f.snrDb"),
    "its inputs are x: the names in its formula that are not a parameter",
  ],
  [wired({ f: { type: "math.formula", formula: "2 * snrDb" } }, CHAIN, SENT, "map -> f"), "unlike snrDb"],
  [
    wired(
      { snr: { type: "observation.snr" }, scale: { type: "math.multiply" } },
      ...["bits -> map -> scale -> channel -> decide -> ber.received", SENT, "channel -> snr -> scale"],
    ),
    "wire its output channel to channel.response",
  ],
  [wired({}, CHAIN), "nothing is wired to ber.sent"],
  [wired({}, CHAIN, SENT, "decide -> ber.sent"), "ber.sent takes one wire but has 2: bits.out, decide.out"],
  [wired({ a: add, b: add }, CHAIN, SENT, "map, b -> a -> b"), "this loop has no delay: a → b → a"],
  [wired({ a: add }, CHAIN, SENT, "map, a -> a"), "this loop has no delay: a → a"],
  [
    wired({ ifft: { type: "ofdm.ifft" }, eq: { type: "equalise.oneTap" } }, CHAIN, SENT, "map -> ifft -> eq"),
    "eq.in wants frequency-domain symbols, but ifft.out gives time samples | put ofdm.fft",
  ],
  [
    wired({ hard: { type: "modem.harden" } }, CHAIN, SENT, "bits -> hard"),
    "hard.in wants LLRs, but bits.out gives bits | put modem.map, a link and modem.llr",
  ],
  [
    wired(
      { n: { type: "channel.awgn", noiseVariance: 1 }, mrc: { type: "combine.mrc" } },
      CHAIN,
      SENT,
      "map -> n -> mrc",
    ),
    "wants to know the noise variance",
  ],
  [
    wired({ a: { ...add, repeat: 2 }, b: { ...add, repeat: 3 } }, CHAIN, SENT, "map -> a -> b"),
    "2 wires from a cannot pair with 3 copies of b",
  ],
  [
    wired({ a: { ...add, repeat: 2 }, b: add }, CHAIN, SENT, "map -> a", "a[2] -> b"),
    "a has 2 copies, so there is no a[2]",
  ],
  [
    link({ blocks: { decide: { type: "modem.decide", modulation: "16qam" } } }),
    "ber.received wants 64 bits, but decide.out gives 128",
  ],
  [
    link({
      blocks: { a: { type: "x" } },
      composites: {
        x: { ...through, blocks: { inner: { type: "y" } } },
        y: { ...through, blocks: { inner: { type: "x" } } },
      },
      connections: [CHAIN, SENT, "map -> a"],
    }),
    "includes itself: x → y → x",
  ],
  [link({ params: { snrDb: "=a" }, let: { a: "=snrDb" } }), '"snrDb" depends on itself'],
  [link({ require: [{ that: "=snrDb > 5", message: "too weak" }] }), "too weak | snrDb = 4"],
  [link({ sweep: { snr: [1] } }), 'there is no parameter "snr" | did you mean "snrDb"?'],
  [link({ sweep: { snrDb: { from: 0, to: 9, step: 0 } } }), "a step of 0 never takes snrDb from 0 to 9"],
  [link({ sweep: { snrDb: { from: 9, to: 0, step: 1 } } }), "a step of 1 never takes snrDb from 9 to 0"],
  [
    link({
      sweep: { snrDb: [1, 0, 2] },
      blocks: { channel: { type: "link.awgn", noiseVariance: "=1 / snrDb" } },
    }),
    "at the point snrDb = 0",
  ],
  [
    link({ experiments: { a: { curves: [{ metric: "bre" }] } } }),
    'there is no metric "bre" | did you mean "ber"?',
  ],
  [link({ params: { snrDb: [{}] } }), "not an object"],
  [link({ formatVersion: {} }), "formatVersion"],
  [link({ swep: {} }), 'unknown key "swep" | did you mean "sweep"?'],
  [link({ stop: { precision: 5 } }), "precision must be a number > 0 and < 1, not 5"],
  [link({ formatVersion: 2 }), "upgrade hopflow"],
  [link({ blocks: JSON.parse('{ "__proto__": { "type": "sink.ber" } }') }), '"__proto__" cannot be a name'],
  [link({ blocks: { a: { type: "source.bits", count: 1, repeat: 1e9 } } }), "limit of 20,000 blocks"],
  [wired({ a: { ...add, repeat: { serial: 15_000 } } }, CHAIN, SENT, "map -> a"), "than the limit of 2,500"],
  [
    link({ sweep: { snrDb: { from: 1, to: 1e9, step: 1 } } }),
    "1,000,000,000 points, and the limit is 20,000",
  ],
  [link({ blocks: { bits: { type: "source.bits", count: 1e10 } } }), "the limit is 512 MiB"],
])("fault %# is reported once, with its cause", async (flowgraph, expected) => {
  expect(await faultsOf(flowgraph)).toEqual([expect.stringContaining(expected)]);
});

test("a wrong size two composites deep names both ports, both sizes and the path", async () => {
  const inner = {
    params: { size: {} },
    inputs: { in: {} },
    blocks: {
      taps: { type: "channel.rayleigh", taps: 2 },
      response: { type: "channel.response", subcarriers: "=size" },
    },
    connections: ["taps -> response", "in -> response.like"],
  };
  const outer = {
    params: { n: {} },
    inputs: { in: {} },
    blocks: { b: { type: "inner", size: "=n" } },
    connections: ["in -> b"],
  };
  const blocks = { bits: { type: "source.bits", count: 8 }, a: { type: "outer", n: 10 } };
  const [fault] = await faultsOf({ composites: { inner, outer }, blocks, connections: ["bits -> a"] });
  expect(fault).toMatch(
    /^a\/b\/response.like wants 10 values, but bits.out gives 8 .*from size = 10 .*inside a\/b \(inner\).*inside a \(outer\)/,
  );
});

test("faults of every stage are reported together, each at its place", async () => {
  const text = `{
  "titel": "x",
  "blocks": {
    "bits": { "type": "source.bits", "count": 8 },
    "map": { "type": "modem.map", "modulation": "qpsk" },
    "awgn": { "type": "channel.agwn" },
    "gain": { "type": "math.gain", "gain": "=2 * oops" },
    "fft": { "type": "ofdm.fft" },
    "ber": { "type": "sink.ber" }
  },
  "connections": ["bits -> map -> awgn -> gain", "map -> fft", "bits -> ber.sent"]
}`;
  const diagnostics = await validate(join(scratch({ "a.json": text }), "a.json"));
  expect(diagnostics.map(({ location }) => `${location.line}:${location.column}`)).toEqual([
    "2:3",
    "6:23",
    "7:50",
    "9:5",
    "11:58",
  ]);
  expect(new InputError(diagnostics[2]).message).toMatch(
    /a\.json:7:50: error: unknown name "oops"\n {2}7 \| .*oops" \},\n {4}\| {50}\^{4}$/,
  );
});

test("a wrong wire out of a library composite names that composite, and the block to put between", async () => {
  const blocks = { outage: { type: "sink.outage", limit: 1 } };
  expect(await faultsOf(link({ blocks, connections: [...link().connections, "channel -> outage"] }))).toEqual(
    [
      expect.stringMatching(
        /outage\.in wants real values, but channel gives observed symbols.*put observation\.snr/,
      ),
    ],
  );
});
