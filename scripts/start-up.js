// Two esbuild plugins that move work out of the command line's start-up.
import { Ajv } from "ajv";
import standaloneCode from "ajv/dist/standalone/index.js";
import { AJV_OPTIONS } from "../dist/src/graph/format/ajv.js";
import { documentSchema } from "../dist/src/graph/format/schema.js";

/** Fills `precompiled.ts` with the validators of flowgraphs and composites. */
export const precompiledSchemas = {
  name: "precompiled-schemas",
  setup(build) {
    const kinds = ["flowgraph", "composite"];
    const ajv = new Ajv({ ...AJV_OPTIONS, code: { source: true, esm: true } });
    for (const kind of kinds) ajv.addSchema(documentSchema(kind), kind);
    const entries = kinds.map((kind) => `[${JSON.stringify(JSON.stringify(documentSchema(kind)))}, ${kind}]`);
    const contents = `${standaloneCode(ajv, Object.fromEntries(kinds.map((kind) => [kind, kind])))}
      export const PRECOMPILED = [${entries.join(", ")}];`;
    build.onLoad({ filter: /format[\\/]precompiled\.ts$/ }, () => ({ contents, resolveDir: "." }));
  },
};

/** yargs measures only our help text, which has no wide characters. Its Unicode tables would take 40 ms to load. */
export const plainTextWidth = {
  name: "plain-text-width",
  setup(build) {
    build.onResolve({ filter: /^string-width$/ }, ({ path }) => ({ path, namespace: "plain" }));
    build.onLoad({ filter: /./, namespace: "plain" }, () => ({
      contents: "export default (text) => text.length;",
    }));
  },
};
