// Archives that cannot be read. The system tests read sound ones, which Python writes.
import { expect, test } from "vitest";
import { matFile } from "../../../src/report/arrays/mat.js";
import { npzFile } from "../../../src/report/arrays/npz.js";
import { readBack } from "../../support/recordings.js";

const arrays = [
  { name: "h", shape: [100], numbers: Float64Array.from({ length: 100 }, (_, i) => Math.sin(i)) },
];
const hdf5 = Buffer.from(`${"MATLAB 7.3 MAT-file".padEnd(124)}\0\x02IM`.padEnd(1024, "\0"));

test.each([
  ["x.mat", hdf5, /version 7\.3.*'-v7'/],
  ["x.mat", "# Created by Octave 9\n# name: h\n".padEnd(200), /not a binary MAT-file.*'-v7'/],
  ["x.mat", matFile(arrays).slice(0, 400), /cut short/],
  ["x.mat", matFile([{ name: "labels", texts: ["a"] }]), /labels in .* is a cell array/],
  ["x.mat", "", /not a binary MAT-file/],
  ["x.npz", npzFile(arrays).slice(0, 400), /not a whole zip archive/],
  ["x.npz", npzFile(arrays).map((byte, i) => (i === 500 ? byte ^ 1 : byte)), /compressed data is damaged/],
  ["x.npz", npzFile([]), /holds no samples/],
  ["x.sigmf", "x".repeat(1024), /not a tar archive/],
])("%s (case %#) is refused with its cause", async (name, contents, message) => {
  await expect(readBack({ [name]: contents })).rejects.toThrow(message);
});
