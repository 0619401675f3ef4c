import { existsSync } from "node:fs";
import { resolve } from "node:path";
import type { Jiti } from "jiti";
import * as block from "../block/index.js";
import * as dsp from "../dsp/index.js";
import { InputError, messageOf } from "../graph/diagnostics.js";
import { type Extension, extensionsIn, isFunction } from "../graph/registry.js";
import * as recording from "../recording/index.js";
import { type Import, findImports } from "./module-imports.js";

async function createLoader(): Promise<Jiti> {
  const { createJiti } = await import("jiti");
  // A module gets the engine's own instances, wherever it lies and even with hopflow installed globally.
  const virtualModules = { "hopflow/block": block, "hopflow/dsp": dsp, "hopflow/recording": recording };
  return createJiti(import.meta.url, { virtualModules, interopDefault: false });
}

/** Every block, composite and function that a module exports, singly or in arrays. TypeScript needs no build step. */
export async function loadBlocks(path: string): Promise<Extension[]> {
  if (!existsSync(path))
    throw new InputError({ message: `cannot load blocks from ${path}: there is no such file` });
  const loader = await createLoader();
  let exported: Record<string, unknown>;
  try {
    exported = await loader.import(resolve(path));
  } catch (error) {
    throw new InputError({
      message: `cannot load blocks from ${path}: ${messageOf(error)
        .replace(/\s*\n\s*/g, " ")
        .trim()}`,
    });
  }
  const extensions = extensionsIn(exported);
  if (extensions.length === 0)
    throw new InputError({ message: `${path} exports no block`, hint: "export the result of defineBlock" });
  return extensions;
}

/** The types that a module exports, with its functions as `name()`, and the code behind them. */
export async function inspectModule(path: string): Promise<{ types: string[]; imports: Import[] }> {
  const types = (await loadBlocks(path)).map((each) => (isFunction(each) ? `${each.name}()` : each.type));
  return { types, imports: findImports(path, await createLoader()) };
}
