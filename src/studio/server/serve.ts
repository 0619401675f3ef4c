import { once } from "node:events";
import { existsSync, readFileSync, readdirSync } from "node:fs";
import { type IncomingMessage, createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";
import { json } from "node:stream/consumers";
import { InputError, Problem, messageOf } from "../../graph/diagnostics.js";
import { LIMITS } from "../../graph/limits.js";
import { registryWith } from "../../node/open.js";
import { PACKAGE_ROOT } from "../../node/package.js";
import { diagnosticsOf } from "../model/faults.js";
import { BLOCKS_SCRIPT } from "../protocol.js";
import { answer } from "./api.js";
import type { Folder } from "./folder.js";
import { Guard, Refusal } from "./guard.js";
import { Recordings } from "./recordings.js";
import { bundleBlocks } from "./user-blocks.js";

export interface Studio {
  /** With the token in it. */
  readonly url: string;
  close(): void;
}

interface Reply {
  readonly status: number;
  readonly ending: string;
  readonly body: string | Buffer;
}

const APP = join(PACKAGE_ROOT, "dist/studio");
/** A file's new text and its old, with room for escapes. */
const MAX_REQUEST_BYTES = 4 * LIMITS.fileBytes;

const MEDIA_TYPES: Readonly<Record<string, string>> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
  ".ttf": "font/ttf",
  ".json": "application/json",
};

/** ajv and Vega compile functions, and CodeMirror writes styles. Nothing may come from or go to another host. */
const POLICY = [
  "default-src 'self'",
  "script-src 'self' 'unsafe-eval'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data: blob:",
  "font-src 'self' data:",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
];

const HEADERS = {
  "content-security-policy": POLICY.join("; "),
  "x-content-type-options": "nosniff",
  "referrer-policy": "same-origin",
  "cache-control": "no-store",
};

/** A request picks from these by name, so no path of its making reaches the disk. */
function loadApp(): Map<string, Reply> {
  if (!existsSync(APP)) throw new Error("the studio is not built; run npm run build");
  return new Map(
    readdirSync(APP).map((name) => [
      name === "index.html" ? "" : name,
      { status: 200, ending: extname(name), body: readFileSync(join(APP, name)) },
    ]),
  );
}

async function bodyOf(request: IncomingMessage): Promise<unknown> {
  if (request.method !== "POST") throw new Refusal(405, "a call is a POST");
  if (!(Number(request.headers["content-length"]) <= MAX_REQUEST_BYTES))
    throw new Refusal(413, `a call must state its length, which is at most ${MAX_REQUEST_BYTES >> 20} MiB`);
  return json(request).catch(() => Promise.reject(new Refusal(400, "a call holds JSON")));
}

function explain(error: unknown): Reply {
  const isBadInput = error instanceof Problem || error instanceof InputError;
  const [{ message, hint }] = diagnosticsOf(error);
  const status = error instanceof Refusal ? error.status : isBadInput ? 400 : 500;
  return { status, ending: ".txt", body: hint ? `${message}; ${hint}` : message };
}

/** Port 0 is any that is free. `blocks` are the paths of the user's modules. */
export async function serveStudio(folder: Folder, port = 0, blocks: readonly string[] = []): Promise<Studio> {
  const served = { folder, recordings: new Recordings(folder), registry: await registryWith(blocks) };
  const [guard, app] = [new Guard(), loadApp()];
  app.set(BLOCKS_SCRIPT, { status: 200, ending: ".js", body: await bundleBlocks(blocks) });
  const replyTo = async (request: IncomingMessage): Promise<Reply> => {
    const route = guard.admit(request);
    const page = app.get(route);
    if (page) return page;
    if (!route.startsWith("api/")) throw new Refusal(404, "there is no such page");
    const body = JSON.stringify(await answer(served, route.slice("api/".length), await bodyOf(request)));
    return { status: 200, ending: ".json", body };
  };
  const server = createServer((request, response) => {
    void replyTo(request)
      .catch(explain)
      .then(({ status, ending, body }) => {
        response.writeHead(status, {
          ...HEADERS,
          "content-type": MEDIA_TYPES[ending] ?? "text/plain; charset=utf-8",
        });
        response.end(body);
      });
  });
  await once(server.listen(port, "127.0.0.1"), "listening").catch((error: NodeJS.ErrnoException) => {
    const reason = error.code === "EADDRINUSE" ? "it is in use" : messageOf(error);
    throw new InputError({ message: `cannot listen on port ${port}: ${reason}`, hint: "leave out --port" });
  });
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/${guard.token}/`,
    close: () => server.close().closeAllConnections(),
  };
}
