import { chmodSync, existsSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { text as textOfStream } from "node:stream/consumers";
import { expect, onTestFinished, test } from "vitest";
import { shippedFlowgraphs } from "../../src/node/package.js";
import { openDocuments, writesOf } from "../../src/studio/model/documents.js";
import { Folder } from "../../src/studio/server/folder.js";
import { serveStudio } from "../../src/studio/server/serve.js";
import { hopflow, scratch } from "../support/files.js";

const GRAPH = '{ "blocks": {} }';
const EDITED = '{ "title": "Édité", "blocks": {} }';
const coded = (alist) => ({ blocks: { bits: { type: "source.ldpcBits", alist } } });

/** A studio whose folder holds `files`, and has others beside it. */
async function serve(files = {}) {
  const inside = Object.entries({ "link.json": GRAPH, ...files }).map(([name, text]) => [
    `studio/${name}`,
    text,
  ]);
  const root = join(
    scratch({ ...Object.fromEntries(inside), "beside.json": GRAPH, "beside.alist": "1" }),
    "studio",
  );
  const { url, close } = await serveStudio(new Folder(root));
  onTestFinished(close);
  const send = (address, headers, body) =>
    new Promise((resolve, reject) => {
      const onReply = async (reply) => resolve({ status: reply.statusCode, text: await textOfStream(reply) });
      request(new URL(address, url), { method: body ? "POST" : "GET", headers }, onReply)
        .on("error", reject)
        .end(body);
    });
  const call = async (name, body) => {
    const { status, text } = await send(`api/${name}`, {}, JSON.stringify(body));
    return status === 200 ? JSON.parse(text) : text;
  };
  const read = (file, ...wanted) => call("read", { file, drafts: {}, wanted });
  const save = (...writes) => call("save", { writes });
  return { root, url, send, call, read, save, onDisk: (file) => readFileSync(join(root, file)) };
}

test("the server answers only its own address, with its own token, to its own page", async () => {
  const [{ url, send }, other] = [await serve(), await serve()];
  const { hostname, port, origin } = new URL(url);
  const status = async (...args) => (await send(...args)).status;
  expect(hostname).toBe("127.0.0.1");
  expect(await status("", { host: `localhost:${port}` })).toBe(200);
  expect(await status("api/gallery", { origin }, "{}")).toBe(200);
  expect(await status("/")).toBe(403);
  expect(await status("/api/gallery", {}, "{}")).toBe(403);
  expect(await status(new URL(other.url).pathname)).toBe(403);
  expect(await status("", { host: `studio.invalid:${port}` })).toBe(403);
  expect(await status("api/gallery", { origin: new URL(other.url).origin }, "{}")).toBe(403);
  expect(await status("api/gallery", { origin: "null" }, "{}")).toBe(403);
  expect(await status("link.json")).toBe(404);
  expect(await status("api/save", {}, "{")).toBe(400);
  expect(await status("api/save", {}, '{ "writes": [5] }')).toBe(400);
});

test("the gallery lists flowgraphs, even broken ones, and nothing else", async () => {
  const { call } = await serve({
    "deep/broken.jsonc": '{ "blocks": { oops',
    "part.json": { inputs: {}, blocks: {} },
    "package.json": { name: "mine" },
    "node_modules/a.json": GRAPH,
    ".hidden/a.json": GRAPH,
  });
  expect(Object.keys((await call("gallery", {})).own)).toEqual(["link.json", "deep/broken.jsonc"]);
});

test("a data file is read only if the flowgraph names it, and only from within the folder", async () => {
  const { root, read } = await serve({
    "a.json": coded("code.alist"),
    "b.json": coded("../beside.alist"),
    "code.alist": "code",
    "notes.txt": "notes",
    "package.json": { name: "mine" },
  });
  symlinkSync(join(root, "../beside.json"), join(root, "linked.json"));
  const reading = async (file, path = file) => (await read(file, path))[path];
  expect(await reading("a.json", "code.alist")).toEqual({ text: "code" });
  expect(await reading("a.json", "notes.txt")).toEqual({ problem: "a.json does not name notes.txt" });
  for (const file of ["notes.txt", "package.json"])
    expect((await reading(file)).problem).toMatch(/is not a flowgraph/);
  for (const args of [
    ["b.json", "../beside.alist"],
    ["../beside.json"],
    [join(root, "../beside.json")],
    ["linked.json"],
    ["@hopflow/../templates/link.json"],
  ]) {
    expect((await reading(...args)).problem).toMatch(/is outside the studio's folder/);
  }
});

test.each([
  ["../new.json", GRAPH, /outside the studio's folder/],
  ["out/new.json", GRAPH, /outside the studio's folder/],
  ["new.js", GRAPH, /name ends in \.json/],
  ["new.json", '{ "name": "mine" }', /would not be a flowgraph/],
  ["package.json", GRAPH, /exists and is not a flowgraph/],
  ["@hopflow/basics/new.json", GRAPH, /ships with hopflow/],
])("saving %s as %s is refused, and so is all that goes with it", async (path, text, reason) => {
  const { root, save, onDisk } = await serve({ "package.json": "{}" });
  symlinkSync(join(root, ".."), join(root, "out"));
  expect(await save({ path: "fine.json", text: GRAPH }, { path, text, was: "{}" })).toMatch(reason);
  expect(
    ["fine.json", "new.js", "new.json", "../new.json"].filter((file) => existsSync(join(root, file))),
  ).toEqual([]);
  expect(String(onDisk("package.json"))).toBe("{}");
});

test("a file that is not as it was is written only once that is acknowledged", async () => {
  const { save, onDisk } = await serve();
  const conflicts = [{ path: "link.json", text: EDITED, was: GRAPH }];
  expect(await save({ path: "link.json", text: EDITED })).toEqual({ conflicts });
  expect(await save({ path: "link.json", text: EDITED, was: "older" })).toEqual({ conflicts });
  expect(String(onDisk("link.json"))).toBe(GRAPH);
  expect(await save(...conflicts)).toEqual({ conflicts: [] });
  expect(String(onDisk("link.json"))).toBe(EDITED);
});

test.each([
  ["UTF-8 with a mark", (text) => Buffer.from(`\ufeff${text}`)],
  ["UTF-16 LE with a mark", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
  ["UTF-16 BE", (text) => Buffer.from(text, "utf16le").swap16()],
])("a file in %s keeps its encoding and its permissions", async (_, encode) => {
  const { root, save, onDisk } = await serve({ "link.json": encode(GRAPH) });
  chmodSync(join(root, "link.json"), 0o600);
  await save({ path: "link.json", text: EDITED, was: GRAPH });
  expect([onDisk("link.json"), statSync(join(root, "link.json")).mode & 0o777]).toEqual([
    encode(EDITED),
    0o600,
  ]);
});

test("a file in Windows-1252 opens with a note, and stays so for as long as its text fits", async () => {
  const was = `// Müller, 5 €\n${GRAPH}`;
  const encode = (text) => Buffer.from(text.replace("€", "\x80"), "latin1");
  const { read, save, onDisk } = await serve({ "link.json": encode(was) });
  expect((await read("link.json"))["link.json"]).toEqual({
    text: was,
    note: expect.stringContaining("1252"),
  });
  const [fitting, greek] = ["é", "σ²"].map((word) => `${was} // ${word}`);
  await save({ path: "link.json", text: fitting, was });
  expect(onDisk("link.json")).toEqual(encode(fitting));
  await save({ path: "link.json", text: greek, was: fitting });
  expect(onDisk("link.json")).toEqual(Buffer.from(`\ufeff${greek}`));
});

test.each([...shippedFlowgraphs().keys()])(
  "%s opens and saves unchanged, with all that it names",
  async (name) => {
    const { read, save, onDisk } = await serve();
    const [file, copy] = [`@hopflow/${name}.json`, `${name}.json`];
    const disk = await read(file);
    const writes = writesOf(openDocuments(file, disk), copy, Object.keys(disk));
    await save(...writes);
    for (const { path } of writes) expect(onDisk(path).equals(readFileSync(`flowgraphs/${path}`))).toBe(true);
    expect(Object.values(await read(copy))).toEqual(Object.values(disk));
  },
);

test.each([
  ["af-relai", /no such file/],
  ["link", /several shipped flowgraphs are called link/],
  ["part.json", /part\.json is a composite/],
  ["../beside.json", /outside the studio's folder/],
  ["--port http", /--port must be a whole number/],
])("hopflow studio %s is bad input", (args, message) => {
  const folder = scratch({ "studio/part.json": { inputs: {}, blocks: {} }, "beside.json": GRAPH });
  const { status, stderr } = hopflow(`studio ${args}`, join(folder, "studio"));
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});

test("a port that is taken is reported", async () => {
  const { root, url } = await serve();
  await expect(serveStudio(new Folder(root), Number(new URL(url).port))).rejects.toThrow(
    /port \d+: it is in use/,
  );
});

test("a recording is served only if the flowgraph names it, and only from within the folder", async () => {
  const playing = (file) => ({ blocks: { in: { type: "source.file", file } } });
  const { call } = await serve({
    "a.json": playing("x.u8"),
    "b.json": playing("../beside.alist"),
    "x.u8": "abc",
    "notes.txt": "notes",
  });
  const piece = (file, path) => call("piece", { subject: { file, drafts: {} }, path, start: 1 });
  expect(await piece("a.json", "x.u8")).toEqual({ size: 3, base64: btoa("bc") });
  expect(await piece("a.json", "notes.txt")).toMatch(/no flowgraph names notes\.txt/);
  expect(await call("sha512", { path: "notes.txt" })).toMatch(/no flowgraph names notes\.txt/);
  expect(await piece("b.json", "../beside.alist")).toMatch(/outside the studio's folder/);
});
