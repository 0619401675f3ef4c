// Every name that users' programs, commands and flowgraphs rest on. A line may gain names, and never loses one.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { OPTIONS } from "../../src/cli/options.js";
import { readDesign } from "../../src/experiment/design/design.js";
import { listPoints } from "../../src/experiment/design/points.js";
import { compilePoint } from "../../src/experiment/design/study.js";
import { loadAliases, loadParts } from "../../src/graph/catalogue.js";
import { Diagnostics } from "../../src/graph/diagnostics.js";
import { Loader } from "../../src/graph/load/loader.js";
import { library } from "../../src/library.js";
import { disk } from "../../src/node/disk.js";
import { shippedFlowgraphs } from "../../src/node/package.js";

const line = (subject, names) => (names.length > 0 ? [`${subject}: ${[...new Set(names)].join(" ")}`] : []);

/** Read from the source, since types leave no trace at run time. */
function exportsOf(target) {
  const source = readFileSync(target.replace("./dist/", "").replace(/js$/, "ts"), "utf8");
  const listed = [...source.matchAll(/^export (?:type )?\{([^}]*)\}/gm)].flatMap(([, names]) =>
    names.split(",").filter((name) => name.trim()),
  );
  const declared = [...source.matchAll(/^export (?:function|const|class|type|interface) (\w+)/gm)];
  return [
    ...listed.map((name) => name.replace("type ", "").trim()),
    ...declared.map(([, name]) => name),
  ].sort();
}

function paramsOf({ params = {} }) {
  return Object.entries(params).map(([name, spec]) => {
    const choices = [...(spec.enum ?? []), ...(spec.or ?? [])];
    const fallback = spec.default === undefined ? "" : `=${JSON.stringify(spec.default)}`;
    return name + fallback + (choices.length > 0 ? `(${choices.join("|")})` : "");
  });
}

function flowgraphLines(name, file) {
  const diagnostics = new Diagnostics();
  const loader = new Loader(library, disk, diagnostics);
  const flowgraph = loader.flowgraph(file);
  const experiments = Object.keys(flowgraph.json.experiments ?? {});
  const metrics = [undefined, ...experiments].flatMap((experiment) => {
    const design = readDesign(flowgraph, { experiment }, loader, diagnostics);
    return [...compilePoint(design, listPoints(design)[0]).metrics.info.keys()];
  });
  return [
    ...line(`${name} params`, paramsOf(flowgraph)),
    ...line(`${name} metrics`, metrics),
    ...line(`${name} experiments`, experiments),
  ];
}

function surface() {
  const { exports } = JSON.parse(readFileSync("package.json", "utf8"));
  return [
    ...line("package exports", Object.keys(exports)),
    ...Object.entries(exports).flatMap(([path, target]) =>
      target.default ? line(`hopflow${path.slice(1)}`, exportsOf(target.default)) : [],
    ),
    ...Object.entries(OPTIONS).flatMap(([command, flags]) => line(`command ${command}`, Object.keys(flags))),
    ...line("functions", [...library.functions.keys()]),
    ...[...loadParts(library, disk), ...loadAliases(library, disk)].flatMap((part) => [
      ...line(`${part.type} params`, paramsOf(part)),
      ...line(`${part.type} inputs`, Object.keys(part.inputs ?? {})),
      ...line(`${part.type} outputs`, Object.keys(part.outputs ?? {})),
    ]),
    ...[...shippedFlowgraphs()].flatMap(([name, file]) => flowgraphLines(name, file)),
  ];
}

let known;
const lines = () => (known ??= surface());

test("the public names are those on record", async () => {
  await expect(`${lines().join("\n")}\n`).toMatchFileSnapshot("surface.txt");
});

/** Each name, default and choice of a list, with its subject. A default that is an expression may be reworded. */
function factsIn(text) {
  return text.flatMap((each) => {
    const [subject, names = ""] = each.split(/: (.*)/);
    return (names.match(/(?:"[^"]*"|\S)+/g) ?? []).flatMap((entry) => {
      const [, name, fallback = "", choices = ""] = /^([^=(]+)(=(?:"[^"]*"|[^(])*)?(?:\((.*)\))?$/.exec(
        entry,
      );
      const facts = ["", fallback.startsWith('="=') ? "" : fallback, ...choices.split("|")];
      return facts.map((fact) => `${subject}: ${name} ${fact}`);
    });
  });
}

test("every name of the first release is still there", () => {
  const present = new Set(factsIn(lines()));
  const released = factsIn(readFileSync("test/release/v1/surface.txt", "utf8").split("\n"));
  expect(released.length).toBeGreaterThan(1000);
  expect(released.filter((fact) => !present.has(fact))).toEqual([]);
});
