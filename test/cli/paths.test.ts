import { chmodSync, existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { parseAndRun } from "../../src/cli/program.js";
import { resolvePath } from "../../src/graph/text/paths.js";
import { prepareFolder, writeAtomically } from "../../src/node/write.js";
import { scratch } from "../support/files.js";
import { link, valuesOf } from "../support/graphs.js";
import { pack } from "../support/recordings.js";

/** Gives the test a home folder that holds these files. */
function homeWith(files) {
  const home = scratch(files);
  for (const name of ["HOME", "USERPROFILE"]) vi.stubEnv(name, home);
  onTestFinished(() => void vi.unstubAllEnvs());
  return home;
}

test("~ is the home folder in a command's file and in its flags", async () => {
  const home = homeWith({ "link.json": link() });
  await parseAndRun(["graph", "~/link.json", "--out=~/new/link.dot"]);
  expect(readdirSync(join(home, "new"))).toEqual(["link.dot"]);
  await expect(parseAndRun(["blocks", "--blocks=~/none.ts"])).rejects.toThrow(`${home}/none.ts`);
});

test("~ is the home folder in a file parameter, whether it is written or set", async () => {
  homeWith({ "a.f32": pack("f32_le", [3]), "b.f32": pack("f32_le", [5]) });
  const flowgraph = {
    params: { file: { type: "file", default: "~/a.f32" } },
    blocks: { in: { type: "source.file", pass: ["file"] }, mean: { type: "sink.mean" } },
    connections: ["in -> mean"],
  };
  const file = join(scratch({ "mean.json": flowgraph }), "mean.json");
  expect(await valuesOf(file, { trials: 1 })).toEqual({ mean: 3 });
  expect(await valuesOf(file, { trials: 1, set: { file: "~/b.f32" } })).toEqual({ mean: 5 });
});

test.each([
  ["~/a/link.json", "../../x", "~/../x"],
  ["link.json", "./~/x", "./~/x"],
  ["a/link.json", "~x", "a/~x"],
])("in %s, the path %s is %s", (from, path, resolved) => {
  expect(resolvePath(from, path)).toBe(resolved);
});

test("preparing a folder makes every level, and leaves nothing in it", () => {
  const folder = join(scratch(), "a/b");
  prepareFolder(folder);
  expect(readdirSync(folder)).toEqual([]);
});

test.skipIf(!existsSync("/proc/self"))("a file system that takes no files is named as the cause", () => {
  for (const folder of ["/proc/self", "/proc/self/a/b"])
    expect(() => prepareFolder(folder)).toThrow(/\/proc\/self is read-only|permission denied/);
  expect(() => writeAtomically("/proc/a.svg", "", false)).toThrow(/read-only|permission denied/);
});

test.skipIf(!process.getuid?.())("so is a folder's permission, however deep the path goes", () => {
  const folder = scratch();
  chmodSync(folder, 0o555);
  expect(() => prepareFolder(join(folder, "a/b"))).toThrow("permission denied");
});
