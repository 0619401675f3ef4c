import { existsSync } from "node:fs";
import { relative } from "node:path";
import { InputError, didYouMean } from "../../graph/diagnostics.js";
import { FLOWGRAPHS, findShipped, shippedFlowgraphs } from "../../node/package.js";
import { diagnosticsOf } from "../../studio/model/faults.js";
import { SHIPPED } from "../../studio/protocol.js";
import { Folder } from "../../studio/server/folder.js";
import { hasPorts, isGraph } from "../../studio/server/recognise.js";
import { serveStudio } from "../../studio/server/serve.js";
import { EXIT } from "../exit.js";
import { FlagReader } from "../flags.js";
import type { Flags } from "../options.js";

const wayTo = (file: string, from: string): string => relative(from, file).replaceAll("\\", "/");

/** The path by which the page knows the flowgraph that a user means. */
function pathOf(name: string, folder: Folder): string {
  const shipped = findShipped(name);
  if (shipped) return SHIPPED + wayTo(shipped, FLOWGRAPHS);
  if (!existsSync(name)) {
    const guess = didYouMean(name, shippedFlowgraphs().keys());
    const hint = guess ?? "leave it out, to start a new flowgraph from the gallery";
    throw new InputError({ message: `cannot read ${name}: there is no such file`, hint });
  }
  const text = folder.read(name);
  if (!isGraph(name, text))
    throw new InputError({
      message: `${name} is not a flowgraph`,
      hint: 'a flowgraph is a .json file with "blocks"',
    });
  if (hasPorts(text)) {
    const hint = "open a flowgraph that uses it, and step into it there";
    throw new InputError({ message: `${name} is a composite`, hint });
  }
  return wayTo(folder.locate(name), folder.root);
}

export async function studioCommand(name: string | undefined, flags: Flags<"studio">): Promise<void> {
  const read = new FlagReader();
  const port = read.finish(read.number("port", flags.port, { type: "integer", minimum: 0, maximum: 65535 }));
  const folder = new Folder(".");
  let query = "";
  try {
    if (name !== undefined) query = `?file=${encodeURIComponent(pathOf(name, folder))}`;
  } catch (error) {
    throw new InputError(...diagnosticsOf(error));
  }
  const studio = await serveStudio(folder, port, flags.blocks);
  console.error(`The studio is serving ${folder.root} until Ctrl-C. Open this address, and keep it private:`);
  console.log(studio.url + query);
  await new Promise((stop) => ["SIGINT", "SIGTERM"].forEach((signal) => process.once(signal, stop)));
  studio.close();
  process.exitCode = EXIT.interrupted;
}
