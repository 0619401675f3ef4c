import { validatorFor } from "../../graph/format/ajv.js";
import { type Schema, list, record } from "../../graph/format/schema-parts.js";
import type { Api } from "../protocol.js";
import { galleryOf } from "./gallery.js";
import { Refusal } from "./guard.js";
import { type Served, readNamed } from "./read.js";
import { save } from "./save.js";

const TEXT = { type: "string" };
const BYTES = { type: "integer", minimum: 0 };
const SUBJECT = {
  file: TEXT,
  drafts: { type: "object", additionalProperties: TEXT },
  experiment: TEXT,
  point: TEXT,
};
const FILE_WRITE = record("A file to write.", { path: TEXT, text: TEXT, was: TEXT }, ["path", "text"]);

const REQUESTS: Readonly<Record<keyof Api, Schema>> = {
  gallery: record("Nothing.", {}),
  folder: record("Nothing.", {}),
  read: record("A subject.", { ...SUBJECT, wanted: list("Paths.", TEXT) }, ["file", "drafts", "wanted"]),
  piece: record(
    "A place in a recording.",
    { subject: record("A subject.", SUBJECT, ["file", "drafts"]), path: TEXT, start: BYTES },
    ["subject", "path", "start"],
  ),
  sha512: record("A stretch of a recording.", { path: TEXT, start: BYTES, bytes: BYTES }, ["path"]),
  save: record("What to write.", { writes: list("Files.", FILE_WRITE) }, ["writes"]),
};

export function answer(served: Served, name: string, request: unknown): unknown {
  const { folder, recordings } = served;
  const api: Api = {
    gallery: () => galleryOf(folder),
    read: ({ wanted, ...subject }) => readNamed(served, subject, wanted),
    folder: () => folder.root,
    piece({ subject, path, start }) {
      if (!recordings.named.has(path)) readNamed(served, subject, [path]);
      return recordings.piece(path, start);
    },
    sha512: ({ path, start, bytes }) => recordings.sha512(path, start, bytes),
    save: ({ writes }) => ({ conflicts: save(folder, writes) }),
  };
  if (!Object.hasOwn(api, name)) throw new Refusal(404, `there is no call "${name}"`);
  const call = name as keyof Api;
  if (!validatorFor(REQUESTS[call])(request)) throw new Refusal(400, `this is not a request to ${call}`);
  return api[call](request as never);
}
