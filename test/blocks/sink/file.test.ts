import { existsSync, readFileSync, readdirSync, symlinkSync } from "node:fs";
import { basename, join } from "node:path";
import { defineBlock, run, simulate } from "hopflow";
import { filter, firstValueFrom } from "rxjs";
import { describe, expect, test } from "vitest";
import { scratch } from "../../support/files.js";
import { faultsOf, link } from "../../support/graphs.js";
import { range } from "../../support/maths.js";
import { pack, readBack, writeOut } from "../../support/recordings.js";

const bytesOf = (folder, name) => readFileSync(join(folder, name));

/** Splits a .npy file of version 1.0. */
function npyParts(bytes) {
  const end = 10 + bytes.readUInt16LE(8);
  expect([bytes.toString("latin1", 0, 8), end % 64, bytes[end - 1]]).toEqual(["\x93NUMPY\x01\x00", 0, 10]);
  return { header: bytes.toString("latin1", 10, end).trim(), data: bytes.subarray(end) };
}

describe("formats", () => {
  test("1,024 complex samples as SigMF are 8,192 bytes of cf32_le", async () => {
    const frames = range(4).map((f) => ({
      re: range(256).map((i) => 512 * f + 2 * i),
      im: range(256).map((i) => 512 * f + 2 * i + 1),
    }));
    const params = { file: "x.sigmf-meta", sampleRate: 2e6, frequency: 915e6 };
    const { folder, point } = await writeOut(frames, { element: "complex", shape: [256] }, params);
    expect(bytesOf(folder, "x.sigmf-data").equals(pack("f32_le", range(2048)))).toBe(true);
    expect(JSON.parse(bytesOf(folder, "x.sigmf-meta"))).toMatchObject({
      global: { "core:datatype": "cf32_le", "core:version": "1.2.0", "core:sample_rate": 2e6 },
      captures: [{ "core:sample_start": 0, "core:frequency": 915e6 }],
      annotations: [],
    });
    expect(point.written).toEqual(readdirSync(folder).map((name) => join(folder, name)));
  });

  test.each([
    ["f64_be", [-1, 0.5, 0.25, 0]],
    ["i32_le", [-(2 ** 31), 2 ** 30, 2 ** 29, 0]],
    ["i16_be", [-32768, 16384, 8192, 0]],
    ["u16_le", [0, 49152, 40960, 32768]],
    ["u8", [0, 192, 160, 128]],
  ])("c%s interleaves two channels as %j", async (type, stored) => {
    const frame = { re: [[-1], [0.25]], im: [[0.5], [0]] };
    const params = { file: "x.raw", datatype: `c${type}`, channels: 2 };
    const { folder, point } = await writeOut([frame, frame], { element: "complex", shape: [2, 1] }, params);
    expect([bytesOf(folder, "x.raw"), point.notes]).toEqual([pack(type, [...stored, ...stored]), undefined]);
  });

  test("channels stay in step across the pieces in which a file is written", async () => {
    const frames = range(3).map((f) =>
      range(3).map((channel) => range(10_000).map((i) => 3 * (10_000 * f + i) + channel)),
    );
    const { folder } = await writeOut(
      frames,
      { element: "real", shape: [3, 10_000] },
      { file: "x.bin", datatype: "rf32_be", channels: 3 },
    );
    expect(bytesOf(folder, "x.bin").equals(pack("f32_be", range(90_000)))).toBe(true);
  });

  test("integers are rounded, and their clipping is noted", async () => {
    const frame = { re: [1, 0.6 / 128], im: [-2, -0.6 / 128] };
    const { folder, point } = await writeOut([frame], { element: "complex", shape: [2] }, { file: "x.cs8" });
    expect(bytesOf(folder, "x.cs8")).toEqual(pack("i8", [127, -128, 1, -1]));
    expect(point.notes).toEqual([expect.stringContaining("x.cs8 has 2 values clipped to the range of ci8")]);
  });

  test.each([
    ["bit", [1, 0], "'|u1'", pack("u8", [1, 0])],
    ["index", [7, 300], "'<i4'", pack("i32_le", [7, 300])],
    ["llr", [-9, 0.5], "'<f4'", pack("f32_le", [-9, 0.5])],
    ["complex", { re: [1, 3], im: [2, 4] }, "'<c8'", pack("f32_le", [1, 2, 3, 4])],
    [
      "observation",
      { y: [1, 6], h: { re: [3, 8], im: [4, 9] }, noise: [5, 10] },
      "[('y', '<c8'), ('h', '<c8'), ('noise', '<f4')]",
      pack("f32_le", [1, 0, 3, 4, 5, 6, 0, 8, 9, 10]),
    ],
  ])("a .npy file of %s has a row for each frame", async (element, frame, descr, row) => {
    const { folder } = await writeOut([frame, frame, frame], { element, shape: [2] }, { file: "x.npy" });
    expect(npyParts(bytesOf(folder, "x.npy"))).toEqual({
      header: `{'descr': ${descr}, 'fortran_order': False, 'shape': (3, 2,), }`,
      data: Buffer.concat([row, row, row]),
    });
    expect((await readBack({ "x.npy": bytesOf(folder, "x.npy") })).frames).toHaveLength(3);
  });
});

/** The test link, with a sink on one of its wires. */
function tapped(params, from = "bits", blocks = {}) {
  const flowgraph = link({ blocks: { tap: { type: "sink.file", ...params }, ...blocks } });
  return { ...flowgraph, connections: [...flowgraph.connections, `${from} -> tap`] };
}

test.each([
  ...["../x.npy", "/x.npy", "a/../../x.npy", "..\\x.npy", "C:x.npy"].map((file) => [
    { file },
    "bits",
    "files are written only in the output folder",
  ]),
  [{ file: "x.csv" }, "bits", "must be a name that ends in"],
  [{ file: ".." }, "bits", "must be a name that ends in"],
  [{ file: "x.cf32" }, "bits", "cf32_le cannot hold bit values"],
  [{ file: "x.raw", datatype: "rf32_le" }, "map", "rf32_le cannot hold complex values"],
  [{ file: "x.cs16", datatype: "cf32_le" }, "map", "the ending .cs16 means ci16_le"],
  [{ file: "x.npy", datatype: "ci8" }, "map", "leave out datatype"],
  [{ file: "x.raw", channels: 2 }, "map", "the first axis has 32 rows"],
  [{ file: "x.raw" }, "channel", "only a .npy file can hold an observation"],
])("%j after %s is refused before the run", async (params, from, message) => {
  expect(await faultsOf(tapped(params, from))).toEqual([expect.stringContaining(message)]);
});

describe("in a run", () => {
  const rowsIn = (folder, name) => {
    const { header, data } = npyParts(bytesOf(folder, name));
    expect(header).toContain(`(${data.length / 64}, 64,)`);
    return data.length / 64;
  };

  test("each point and each copy has its own file, and a second run replaces none", async () => {
    const out = scratch();
    const flowgraph = tapped({ file: "x.npy", repeat: 2 });
    await simulate(flowgraph, { sweep: { snrDb: [-1.5, 3] }, trials: 2, out });
    const { points } = await simulate(flowgraph, { sweep: { snrDb: [3] }, trials: 5, out });
    expect(points[0].written.map((path) => basename(path))).toEqual([
      "x_0_snrDb=3-2.npy",
      "x_1_snrDb=3-2.npy",
    ]);
    expect(Object.fromEntries(readdirSync(out).map((name) => [name, rowsIn(out, name)]))).toEqual({
      "x_0_snrDb=-1.5.npy": 2,
      "x_1_snrDb=-1.5.npy": 2,
      "x_0_snrDb=3.npy": 2,
      "x_1_snrDb=3.npy": 2,
      "x_0_snrDb=3-2.npy": 5,
      "x_1_snrDb=3-2.npy": 5,
    });
  });

  test("half of a SigMF pair, another run's part or a link holds its name", async () => {
    const [out, elsewhere] = [
      scratch({ "x.sigmf-meta": "mine", "x-2.sigmf-meta.part": "theirs" }),
      scratch(),
    ];
    symlinkSync(join(elsewhere, "target"), join(out, "x-3.sigmf-data.part"));
    const { points } = await simulate(tapped({ file: "x.sigmf-meta" }), { trials: 1, out });
    expect(points[0].written.map((path) => basename(path))).toEqual(["x-4.sigmf-data", "x-4.sigmf-meta"]);
    expect([readdirSync(out).length, String(bytesOf(out, "x.sigmf-meta")), readdirSync(elsewhere)]).toEqual([
      5,
      "mine",
      [],
    ]);
  });

  test("the file holds just the trials that a stop rule counted, and leaves the numbers alone", async () => {
    const [out, stop] = [scratch(), { precision: 0.02 }];
    const [point] = (await simulate(tapped({ file: "x.npy" }), { stop, out })).points;
    expect(rowsIn(out, "x.npy")).toBe(point.trials);
    expect(point.metrics).toEqual((await simulate(link(), { stop, threads: 1 })).points[0].metrics);
  });

  test("a run that is cancelled leaves a valid file", async () => {
    const out = scratch();
    const events = run(tapped({ file: "x.npy" }), { trials: 1e9, out });
    const { point } = await firstValueFrom(events.pipe(filter(({ type }) => type === "progress")));
    expect([readdirSync(out), rowsIn(out, "x.npy")]).toEqual([["x.npy"], point.trials]);
  });

  test.each([
    [3, ["x.npy"]],
    [0, []],
  ])("a failure in trial %i keeps the frames before it", async (failing, names) => {
    const out = scratch();
    const fuse = defineBlock({
      type: "test.fuse",
      summary: "Fails in one trial.",
      outputs: { out: { element: "bit", shape: [64], description: "Zeros." } },
      prepare:
        () =>
        (_, { trial }) => {
          if (trial === failing) throw new Error("blown");
        },
    });
    const flowgraph = tapped({ file: "x.npy" }, "fuse", { fuse: { type: "test.fuse" } });
    await expect(simulate(flowgraph, { trials: 9, blocks: [fuse], out })).rejects.toThrow("blown");
    expect(readdirSync(out).map((name) => [name, rowsIn(out, name)])).toEqual(
      names.map((name) => [name, failing]),
    );
  });

  test("a replay gives its trial's numbers, and writes nothing", async () => {
    const out = scratch();
    const { points } = await simulate(tapped({ file: "x.npy" }), { trial: 7, out });
    const { points: plain } = await simulate(link(), { trial: 7 });
    expect([points[0].metrics, readdirSync(out)]).toEqual([plain[0].metrics, []]);
  });

  const alone = {
    blocks: { bits: { type: "source.bits", count: 8 }, tap: { type: "sink.file", file: "x.npy" } },
    connections: ["bits -> tap"],
  };
  const twice = { blocks: { ...alone.blocks, again: alone.blocks.tap }, connections: ["bits -> tap, again"] };

  test.each([
    [alone, {}, "nothing says how much this flowgraph should write"],
    [twice, { trials: 1 }, "writes x.npy too"],
    [alone, { trials: 1, out: undefined }, /no output folder for x.npy[^]*--out; the studio cannot/],
    [alone, { trials: 4, shard: { index: 1, count: 2 } }, "cannot be shared out in shards"],
    [alone, { trials: 1, states: new Map([["point", {}]]) }, "cannot be resumed"],
    [alone, { trials: 1, rare: true }, "cannot use the rare-event mode"],
  ])("case %# is refused, and leaves nothing behind", async (flowgraph, options, message) => {
    const out = join(scratch(), "out");
    await expect(simulate(flowgraph, { out, ...options })).rejects.toThrow(message);
    expect(existsSync(out) ? readdirSync(out) : []).toEqual([]);
  });
});
