// The modules of `--blocks`, as one script that the page and its workers can import.
import { resolve } from "node:path";
import type { Message, Plugin } from "esbuild";
import { InputError } from "../../graph/diagnostics.js";
import { SHARED_MODULES } from "../protocol.js";

/** A module gets the page's own instances of hopflow's modules. */
const sharedModules: Plugin = {
  name: "shared modules",
  setup(build) {
    build.onResolve({ filter: /^hopflow\/(block|dsp|recording)$/ }, ({ path }) => ({
      path,
      namespace: "shared",
    }));
    build.onLoad({ filter: /./, namespace: "shared" }, ({ path }) => ({
      contents: `module.exports = globalThis.${SHARED_MODULES}[${JSON.stringify(path)}];`,
    }));
  },
};

/** Its default export is the list of the modules. */
export async function bundleBlocks(paths: readonly string[]): Promise<string> {
  const imports = paths.map((path, i) => `import * as module${i} from ${JSON.stringify(resolve(path))};\n`);
  const contents = `${imports.join("")}export default [${paths.map((_, i) => `module${i}`).join()}];`;
  if (paths.length === 0) return contents;
  const { build } = await import("esbuild");
  try {
    const { outputFiles } = await build({
      stdin: { contents, resolveDir: resolve(".") },
      bundle: true,
      format: "esm",
      write: false,
      logLevel: "silent",
      plugins: [sharedModules],
    });
    return outputFiles[0].text;
  } catch (error) {
    const { errors } = error as { errors?: Message[] };
    if (!errors) throw error;
    throw new InputError(
      ...errors.map(({ text, location }) => ({
        message: `${location?.file}:${location?.line}: this cannot run in a browser: ${text}`,
        hint: "a module that needs Node works only with hopflow run",
      })),
    );
  }
}
