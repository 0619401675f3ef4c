// The command line and its worker start from a few large files, which load far faster than hundreds of small ones.
import { chmodSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { plainTextWidth, precompiledSchemas } from "./start-up.js";

/** Most commands need these, which come as hundreds of files. */
const BUNDLED = [
  "ajv",
  "rxjs",
  "yargs",
  "jstat",
  "jsonc-parser",
  "jsep",
  "fflate",
  "fastest-levenshtein",
  "@dagrejs/graphlib",
];

const { dependencies, peerDependencies } = JSON.parse(readFileSync("package.json", "utf8"));

rmSync("dist/bin", { recursive: true, force: true });
const { metafile } = await build({
  entryPoints: { hopflow: "src/cli/main.ts", worker: "src/node/worker.ts" },
  outdir: "dist/bin",
  // The nearest one to src/dsp is that of its AssemblyScript.
  tsconfig: "tsconfig.json",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  external: Object.keys({ ...dependencies, ...peerDependencies }).filter((name) => !BUNDLED.includes(name)),
  // The ES build of rxjs sheds the operators that are not used, and the browser's fflate needs no threads.
  alias: {
    "hopflow/block": "./src/block/index.ts",
    "hopflow/dsp": "./src/dsp/index.ts",
    "hopflow/recording": "./src/recording/index.ts",
    fflate: "./node_modules/fflate/esm/browser.js",
    rxjs: "./node_modules/rxjs/dist/esm/index.js",
  },
  mainFields: ["module", "main"],
  plugins: [precompiledSchemas, plainTextWidth],
  metafile: true,
  logLevel: "warning",
});
chmodSync("dist/bin/hopflow.js", 0o755);

const folders = Object.keys(metafile.inputs).flatMap(
  (path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? [],
);
const licences = [...new Set(folders)].map((folder) => {
  const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
  return `## ${folder.split("/").at(-1)}\n\n${readFileSync(`${folder}/${file}`, "utf8")}`;
});
writeFileSync("dist/bin/licences.txt", licences.join("\n"));
