import { join } from "node:path";
import { run, simulate } from "hopflow";
import { filter, firstValueFrom } from "rxjs";
import { describe, expect, test } from "vitest";
import { loadStudy } from "../../../src/experiment/design/study.js";
import { library } from "../../../src/library.js";
import { scratch } from "../../support/files.js";
import { range } from "../../support/maths.js";
import { npyArray, npyFile, pack, readBack, sigmfFiles } from "../../support/recordings.js";

const floats = (count) => pack("f32_le", range(count));
const ramp = (count) => ({ "x.f32": floats(count) });

describe("a raw file", () => {
  test("is complex64, I then Q, and one frame unless count says otherwise", async () => {
    expect((await readBack({ capture: floats(4) })).frames).toEqual([
      [
        [0, 2],
        [1, 3],
      ],
    ]);
    const { frames, points, notes } = await readBack({ "x.dat": floats(10) }, { count: 2, skip: 1 });
    expect(frames).toEqual([
      [
        [2, 4],
        [3, 5],
      ],
      [
        [6, 8],
        [7, 9],
      ],
    ]);
    expect([points[0].trials, points[0].stoppedBy, notes]).toEqual([2, "endOfInput", []]);
  });

  test("takes its datatype from its ending or a parameter", async () => {
    const data = pack("i16_le", [16384, -32768]);
    expect((await readBack({ "x.CS16": data })).frames).toEqual([[[0.5], [-1]]]);
    expect((await readBack({ x: data }, { datatype: "ri16_le", channels: 2 })).frames).toEqual([[[0.5, -1]]]);
  });

  test.each([
    ["cs32", "i32_le", [2 ** 30, -(2 ** 31)], [[0.5], [-1]]],
    ["rf32", "f32_le", [0.5, -1], [[0.5, -1]]],
    ["f64", "f64_le", [0.5, -1], [[0.5, -1]]],
    ["s8", "i8", [64, -128], [[0.5, -1]]],
    ["cu16", "u16_le", [49152, 0], [[0.5], [-1]]],
    ["sc16", "i16_le", [16384, -32768], [[0.5], [-1]]],
    ["ci16_be", "i16_be", [16384, -32768], [[0.5], [-1]]],
    ["complex128", "f64_le", [0.5, -1], [[0.5], [-1]]],
    ["32fc", "f32_le", [0.5, -1], [[0.5], [-1]]],
    ["cfile", "f32_le", [0.5, -1], [[0.5], [-1]]],
    ["s1", "f32_le", [0.5, -1], [[0.5], [-1]]],
  ])("that ends in .%s holds %s", async (ending, type, stored, planes) => {
    expect((await readBack({ [`x.${ending}`]: pack(type, stored) })).frames).toEqual([planes]);
  });

  test.each(["cs12", "cf16", "ci64", "c16", "int16", "float", "complex16u", "sc16q11"])(
    "that ends in .%s needs a datatype",
    async (ending) => {
      const files = { [`x.${ending}`]: floats(2) };
      await expect(readBack(files)).rejects.toThrow(`the ending .${ending} of`);
      expect((await readBack(files, { datatype: "rf32_le" })).frames).toEqual([[[0, 1]]]);
    },
  );

  test.each([1000, 70_001])(
    "comes in order in frames of %i, across the pieces in which it is read",
    async (count) => {
      const { frames } = await readBack(ramp(140_002), { count });
      const values = frames.flat(2);
      expect([values.length, values.findIndex((value, i) => value !== i)]).toEqual([
        140_002 - (140_002 % count),
        -1,
      ]);
    },
  );
});

describe("SigMF", () => {
  const stored = {
    f32: [-1, 0.5],
    f64: [-1, 0.5],
    i32: [-(2 ** 31), 2 ** 30],
    i16: [-32768, 16384],
    u32: [0, 3 * 2 ** 30],
    u16: [0, 49152],
  };
  const wide = Object.entries(stored).flatMap(([type, values]) => [
    [`${type}_le`, values],
    [`${type}_be`, values],
  ]);

  test.each([...wide, ["i8", [-128, 64]], ["u8", [0, 192]]])(
    "%s holds −1 and 0.5 as %j",
    async (type, values) => {
      const read = async (form) =>
        (await readBack(sigmfFiles({ datatype: form + type }, pack(type, values)))).frames;
      expect([await read("r"), await read("c")]).toEqual([[[[-1, 0.5]]], [[[-1], [0.5]]]]);
    },
  );

  test("gives each channel a row", async () => {
    const { frames } = await readBack(sigmfFiles({ datatype: "cf32_le", num_channels: 3 }, floats(24)), {
      count: 2,
    });
    expect(frames[1]).toEqual([
      [12, 18, 14, 20, 16, 22],
      [13, 19, 15, 21, 17, 23],
    ]);
  });

  test("passes over the headers and the trailer of a dataset that does not conform", async () => {
    const captures = [
      { sample_start: 0, header_bytes: 3 },
      { sample_start: 2, header_bytes: 1 },
    ];
    const data = Buffer.concat([
      Buffer.from("abc"),
      pack("f32_le", [1, 2]),
      Buffer.from("d"),
      pack("f32_le", [3]),
      Buffer.from("ef"),
    ]);
    const files = sigmfFiles({ datatype: "rf32_le", dataset: "other.bin", trailing_bytes: 2 }, "", captures);
    const { frames, notes } = await readBack({ ...files, "other.bin": data });
    expect([frames, notes]).toEqual([
      [[[1, 2, 3]]],
      ["the 2 captures of x.sigmf-meta are read as one, with no gaps"],
    ]);
  });

  test("reads the same by either file's name, and from metadata saved on Windows", async () => {
    const files = sigmfFiles({ datatype: "RF32_LE", num_channels: "1" }, floats(2));
    const meta = Buffer.from(`\ufeff${files["x.sigmf-meta"].replaceAll("\n", "\r\n")}`, "utf16le");
    const { frames } = await readBack({ "é x.sigmf-data": floats(2), "é x.sigmf-meta": meta });
    expect(frames).toEqual([[[0, 1]]]);
  });

  test.each([
    ["B.SIGMF-META", "B.SIGMF-DATA"],
    ["B.SIGMF-META", "B.sigmf-data"],
    ["B.sigmf-meta", "B.SIGMF-DATA"],
    ["B.Sigmf-Meta", "B.Sigmf-Data"],
  ])("pairs %s with %s, whichever is named", async (meta, data) => {
    const [text, samples] = Object.values(sigmfFiles({ datatype: "rf32_le" }, floats(2)));
    expect((await readBack({ [meta]: text, [data]: samples })).frames).toEqual([[[0, 1]]]);
    expect((await readBack({ [data]: samples, [meta]: text })).frames).toEqual([[[0, 1]]]);
  });

  test.each([
    ["the file's start", 1, [{ sample_start: 1 }, { sample_start: 2, header_bytes: 4 }]],
    ["the file's start", 1000, [{ sample_start: 0 }, { sample_start: 2, header_bytes: 4 }]],
    ["an offset beyond the file", 1000, [{ sample_start: 1000 }, { sample_start: 1002, header_bytes: 4 }]],
  ])("counts captures from %s, with core:offset %i", async (_, offset, captures) => {
    const data = Buffer.concat([pack("f32_le", [1, 2]), Buffer.from("head"), pack("f32_le", [3, 4])]);
    const { frames } = await readBack(sigmfFiles({ datatype: "rf32_le", offset }, data, captures));
    expect(frames).toEqual([[[1, 2, 3, 4]]]);
  });

  test("is held to its checksum", async () => {
    // FIPS 180's example: the SHA-512 of "abc".
    const sha512 =
      "DDAF35A193617ABACC417349AE20413112E6FA4E89A97EA20A9EEEE64B55D39A2192992A274FC1A836BA3C23A3FEEBBD454D4423643CE80E2A9AC94FA54CA49F";
    const notesOn = async (data) => (await readBack(sigmfFiles({ datatype: "ru8", sha512 }, data))).notes;
    expect(await notesOn("abc")).toEqual([]);
    expect(await notesOn("abd")).toEqual([expect.stringContaining("does not match its core:sha512")]);
  });

  test.each([
    [{ datatype: "cf32" }, /x.sigmf-meta:4:22: .*not "cf32"[^]*did you mean "cf32_le"/],
    [{}, /x.sigmf-meta:2:13: .*global needs "core:datatype"/],
    [
      { datatype: "ru8", num_channels: 0 },
      /x.sigmf-meta:5:26: .*core:num_channels must be a whole number ≥ 1/,
    ],
    [{ datatype: "ru8", version: "2.0.0" }, "only SigMF up to version 1"],
    [{ datatype: "ru8", metadata_only: true }, "comes without samples"],
    [{ datatype: "ru8", dataset: "../x" }, "in the same folder"],
    [{ datatype: "ru8", dataset: "lost.bin" }, /lost.bin: there is no such file/],
    [{ datatype: "ru8", trailing_bytes: 9 }, "the data file has only 8 bytes"],
    [{ datatype: "ru8", extensions: [{ name: "packed", optional: false }] }, "without this extension"],
  ])("refuses %j", async (global, message) => {
    await expect(readBack(sigmfFiles(global, floats(2)))).rejects.toThrow(message);
  });
});

describe("a .npy file", () => {
  test.each([
    ["<f8", "f64_le", [[-3, 100]]],
    [">f4", "f32_be", [[-3, 100]]],
    ["<i8", "i64_le", [[-3, 100]]],
    [">i2", "i16_be", [[-3, 100]]],
    ["|i1", "i8", [[-3, 100]]],
    ["<c8", "f32_le", [[-3], [100]]],
    [">c16", "f64_be", [[-3], [100]]],
  ])("of %s holds its numbers unscaled", async (descr, type, planes) => {
    const file = npyArray(descr, [planes[0].length], pack(type, [-3, 100]));
    expect((await readBack({ "x.npy": file })).frames).toEqual([planes]);
  });

  test.each([
    [[3, 4, 5], {}],
    [[3, 4, 5], { count: 7, skip: 4 }],
    [[33_000, 2], { count: 1100 }],
    [[2, 33_000], {}],
  ])("of shape %j reads alike in either order, with %j", async (shape, params) => {
    const [a, b, c = 1] = shape;
    const fortran = range(c).flatMap((k) =>
      range(b).flatMap((j) => range(a).map((i) => (i * b + j) * c + k)),
    );
    const expected = range(a * b * c).slice(params.skip);
    for (const values of [range(a * b * c), fortran]) {
      const { frames } = await readBack(
        { "x.npy": npyArray("<f4", shape, pack("f32_le", values), values === fortran) },
        params,
      );
      expect(frames[0][0].length).toBe(params.count ?? b * c);
      expect(frames.join()).toBe(expected.join());
    }
  });

  test.each([1, 2, 3])(
    "of version %i may order and space its header freely, under any name",
    async (version) => {
      const file = npyFile(
        `{"shape":(2L ,1L), "fortran_order":False,"descr" : "|b1"}   `,
        Buffer.from([1, 0]),
        version,
      );
      expect((await readBack({ "x.bin": file })).frames).toEqual([[[1]], [[0]]]);
    },
  );

  test.each([
    [npyArray("<f4", [3], floats(2)), "its shape (3,) needs 12 bytes, and it holds 8 bytes"],
    [npyArray("|O", [1], floats(2)), "its dtype '|O' is not"],
    [npyArray("<f16", [1], floats(4)), "its dtype '<f16' is not"],
    [npyArray("<f4", [-1], floats(2)), "no valid 'shape'"],
    [npyArray("<f4", [0, 4], floats(0)), "holds 0 samples"],
    [npyFile("{}", floats(2), 4), "its version is 4.0"],
    [npyArray("<f4", [1], floats(1)).subarray(0, 30), "it ends at byte 30, inside its header"],
    [floats(8), "it does not start with \\x93NUMPY"],
  ])("is refused, case %#", async (file, message) => {
    await expect(readBack({ "x.npy": file })).rejects.toThrow(message);
  });
});

describe("what is left over", () => {
  test.each([
    [
      { "x.cf32": floats(12).subarray(0, 43) },
      { count: 2 },
      {},
      [
        "x.cf32 has 1 sample left over, short of a frame of 2",
        "x.cf32 has 3 bytes left over, short of a sample of 8",
      ],
    ],
    [
      sigmfFiles({ datatype: "rf32_le", num_channels: 2 }, floats(3)),
      {},
      {},
      ["x.sigmf-data has 4 bytes left over, short of a sample of 8"],
    ],
    [{ "x.npy": npyArray("<f4", [1], floats(3)) }, {}, {}, ["x.npy has 8 bytes left over after its array"]],
    [
      ramp(11),
      { count: 2 },
      { flowgraph: { framesPerTrial: 3 } },
      ["x.f32 has 5 samples left over, short of a trial of 6"],
    ],
    [ramp(11), { count: 2 }, { trials: 2 }, ["x.f32 has 7 samples left over, since the point ended first"]],
  ])("is noted, case %#", async (files, params, options, notes) => {
    expect((await readBack(files, params, options)).notes).toEqual(notes);
  });
});

test.each([
  [{ "x.cf32": floats(3) }, { count: 2 }, "holds 1 sample and 4 bytes, and the first frame needs 2 samples"],
  [{ "x.cf32": "" }, {}, "holds 0 samples"],
  [{ "x.cf32": floats(2) }, { element: "bit" }, "are complex"],
  [{ "x.wav": floats(2) }, {}, "a .wav file is not plain samples"],
  [{ "x.dat": "\t\x07\x02\x00\x04strt" }, {}, "headers of GNU Radio's File Meta Sink"],
  [{ "x.zip": floats(2) }, {}, "unpack it"],
  [{ "x.npy": npyArray("<f4", [2], floats(2)) }, { datatype: "cf32_le" }, "states its own layout"],
  [{ "x.u8": Buffer.from([0, 1, 2]) }, { element: "bit" }, /sample 2 of .*x.u8 is 2, which is not a bit/],
  [{ "x.f32": pack("f32_le", [0, 1.5]) }, { element: "index" }, "is 1.5, which is not an index"],
  [{ "x.cf32": pack("f32_le", [0, 0, 0, NaN]) }, {}, /sample 1 of .*x.cf32 is NaN/],
])("bad input is refused, case %#", async (files, params, message) => {
  await expect(readBack(files, params)).rejects.toThrow(message);
});

describe("in a run", () => {
  const meanOf = (files, params) => ({
    params: { gain: 1 },
    blocks: {
      in: { type: "source.file", file: join(scratch(files), "x.f32"), ...params },
      scale: { type: "math.gain", gain: "=gain" },
      mean: { type: "sink.mean" },
    },
    connections: ["in -> scale -> mean"],
  });

  test("each point reads the whole file, though its metric is precise long before the end", async () => {
    const { points } = await simulate(meanOf(ramp(4001), { count: 1 }), {
      sweep: { gain: [1, 3] },
      threads: 2,
    });
    expect(points.map(({ trials, metrics }) => [trials, metrics.mean.value])).toEqual([
      [4001, 2000],
      [4001, 6000],
    ]);
  });

  test("any trial can be replayed and probed", async () => {
    const flowgraph = meanOf(ramp(10), { count: 2 });
    const probes = run(flowgraph, { trial: 3, probes: ["in"] }).pipe(filter(({ type }) => type === "probe"));
    expect([...(await firstValueFrom(probes)).frame.planes[0]]).toEqual([6, 7]);
    await expect(simulate(flowgraph, { trial: 5 })).rejects.toThrow("has only 5 frames");
  });

  test("a file shorter than a trial is refused", async () => {
    const flowgraph = { ...meanOf(ramp(4), { count: 2 }), framesPerTrial: 3 };
    await expect(simulate(flowgraph)).rejects.toThrow("has 2 frames, and a trial takes 3");
  });

  test("where there is no disk, the message says so", () => {
    const files = { read: () => JSON.stringify({ blocks: { in: { type: "source.file", file: "x.npy" } } }) };
    expect(() => loadStudy("graph.json", {}, { registry: library, files })).toThrow(
      /graph.json:1:\d+: error: cannot read x.npy: there is no disk to read recordings from/,
    );
  });
});
