// Files pass both ways between hopflow and NumPy and SciPy themselves.
import { spawnSync } from "node:child_process";
import { chmodSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { expect, test } from "vitest";
import { CLI, hopflow, scratch } from "../support/files.js";
import { readBack } from "../support/recordings.js";

/** Debian's packages serve only its own Python, which need not come first on the path. */
const PYTHON = ["python3", "/usr/bin/python3"].find(
  (name) => spawnSync(name, ["-c", "import scipy.io"]).status === 0,
);

function python(code, cwd, env = process.env) {
  const { status, stdout, stderr } = spawnSync(PYTHON, ["-c", code], { cwd, env, encoding: "utf8" });
  expect(status, stderr).toBe(0);
  return stdout;
}

const manual = (language) =>
  new RegExp(`\`\`\`${language}\n([^]*?)\`\`\``).exec(readFileSync("docs/other-tools.md", "utf8"))[1];

test("the manual's script prints the BER of QPSK", () => {
  const folder = scratch({ hopflow: `#!/bin/sh\nexec "${process.execPath}" "${CLI}" "$@"\n` });
  chmodSync(join(folder, "hopflow"), 0o755);
  const printed = python(manual("python"), folder, {
    ...process.env,
    PATH: folder + delimiter + process.env.PATH,
  });
  const rows = printed
    .trim()
    .split("\n")
    .map((line) => line.match(/[\d.]+(e-\d+)?/g).map(Number));
  const exact = JSON.parse(
    python("import math; print([math.erfc(10 ** (db / 20)) / 2 for db in range(0, 9, 2)])"),
  );
  expect(rows.map(([decibels]) => decibels)).toEqual([0, 2, 4, 6, 8]);
  // An interval is 3.92 standard errors wide.
  rows.forEach(([, ber, low, high], i) => expect(Math.abs(ber - exact[i])).toBeLessThan(high - low));
});

test("NumPy and SciPy read a result's arrays, with each value in its place", () => {
  const flowgraph = {
    params: { a: 1, b: 1, c: 1, kind: "σ" },
    blocks: {
      value: { type: "source.real", values: "=[100 * c + 10 * a + b]" },
      mean: { type: "sink.mean" },
    },
    connections: ["value -> mean"],
    sweep: { a: [1, 2, 3], b: [4, 5], kind: ["σ", "other"] },
    curves: [
      { label: "Één", set: { c: 1 } },
      { label: "Two", set: { c: 2 } },
    ],
  };
  const folder = scratch({ "grid.json": flowgraph });
  expect(hopflow("run grid.json --trials 2 --out .", folder).status).toBe(0);
  const read = python(
    `import json, numpy as np, scipy.io
for r in np.load("grid.npz"), scipy.io.loadmat("grid.mat", squeeze_me=True):
    print(json.dumps({name: r[name].tolist() for name in ["axisNames", "curve", "a", "kind", "mean"]}))`,
    folder,
  );
  const mean = [1, 2].map((c) =>
    [1, 2, 3].map((a) => [4, 5].map((b) => [0, 1].map(() => 100 * c + 10 * a + b))),
  );
  const expected = {
    axisNames: ["curve", "a", "b", "kind"],
    curve: ["Één", "Two"],
    a: [1, 2, 3],
    kind: ["σ", "other"],
    mean,
  };
  expect(
    read
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line)),
  ).toEqual([expected, expected]);
});

test("arrays and archives that Python has saved are read", async () => {
  const folder = scratch();
  python(
    `import io, json, hashlib, tarfile, numpy as np, scipy.io
h = np.array([[1, 2, 3], [4, 5, 6]]) * (1 - 0.5j)
scipy.io.savemat("v4.mat", {"h": h}, format="4")
scipy.io.savemat("v6.mat", {"note": "text", "h": h})
scipy.io.savemat("v7.mat", {"s": {"a": 1}, "n": np.int16([7, -8]), "h": h.astype("c8"), "b": np.array([True, False])}, do_compression=True)
np.savez("plain.npz", other=[1], h=h)
np.savez_compressed("packed.npz", h=np.asfortranarray(h))
np.save("half.npy", np.array([1.5, -65504, 2.0 ** -24], ">f2"))
data = h.astype("<c8").tobytes()
meta = {"global": {"core:datatype": "cf32_le", "core:sha512": hashlib.sha512(data).hexdigest()}}
for name, form in ("pax", tarfile.PAX_FORMAT), ("gnu", tarfile.GNU_FORMAT):
    with tarfile.open(name + ".sigmf", "w", format=form) as tar:
        for ending, contents in ("meta", json.dumps(meta).encode()), ("data", data):
            info = tarfile.TarInfo("folder/" + "x" * 120 + ".sigmf-" + ending)
            info.size = len(contents)
            tar.addfile(info, io.BytesIO(contents))`,
    folder,
  );
  const read = (name, params) => readBack({ [name]: "" }, params, { folder });
  const frames = [
    [1, 2, 3],
    [4, 5, 6],
  ].map((row) => [row, row.map((value) => -value / 2)]);
  for (const name of ["v4.mat", "v6.mat", "v7.mat#h", "plain.npz#h", "packed.npz"])
    expect((await read(name)).frames, name).toEqual(frames);
  for (const name of ["pax.sigmf", "gnu.sigmf"])
    expect(await read(name, { count: 3 })).toMatchObject({ frames, notes: [] });
  expect((await read("v7.mat#n")).frames).toEqual([[[7, -8]]]);
  expect((await read("v7.mat#b")).frames).toEqual([[[1, 0]]]);
  expect((await read("half.npy")).frames).toEqual([[[1.5, -65504, 2 ** -24]]]);
  await expect(read("v7.mat")).rejects.toThrow("holds n, h, b");
  await expect(read("v7.mat#s")).rejects.toThrow("is a struct");
  await expect(read("plain.npz#g")).rejects.toThrow('holds no "g"');
});

test("measured taps give the BER of their subcarriers' gains", () => {
  const folder = scratch({ "link.json": manual("jsonc") });
  const exact = python(
    `import numpy as np, scipy.io, scipy.special
h = np.random.default_rng(1).normal(size=(2000, 4, 2)) @ [1, 1j] / 8 ** 0.5
scipy.io.savemat("sounding.mat", {"h": h}, do_compression=True)
rates = scipy.special.erfc(abs(np.fft.fft(h, 64)) / 0.2 ** 0.5) / 2
print(rates.mean())`,
    folder,
  );
  const [{ trials, metrics, warnings }] = JSON.parse(hopflow("run link.json --json", folder).stdout).points;
  expect([trials, warnings]).toEqual([2000, undefined]);
  // Given the taps, the errors are independent.
  expect(Math.abs(metrics.ber.value - Number(exact))).toBeLessThan(
    4 * Math.sqrt(Number(exact) / (2000 * 128)),
  );
});
