// The library, with the blocks of `hopflow studio --blocks`.
import * as block from "../../block/index.js";
import * as dsp from "../../dsp/index.js";
import type { Table } from "../../graph/format/documents.js";
import { type Registry, extensionsIn } from "../../graph/registry.js";
import { library } from "../../library.js";
import * as recording from "../../recording/index.js";
import { BLOCKS_SCRIPT, SHARED_MODULES } from "../protocol.js";

export async function loadRegistry(): Promise<Registry> {
  Object.assign(globalThis, {
    [SHARED_MODULES]: { "hopflow/block": block, "hopflow/dsp": dsp, "hopflow/recording": recording },
  });
  const address = new URL(BLOCKS_SCRIPT, location.href).href;
  const { default: modules } = (await import(/* @vite-ignore */ address)) as { default: Table<unknown>[] };
  return modules.length > 0 ? library.with(modules.flatMap(extensionsIn)) : library;
}
