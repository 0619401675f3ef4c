// Commands that look at one point of a flowgraph without running it.
import { extname } from "node:path";
import { compilePoint, notesOf } from "../../experiment/design/study.js";
import type { Compiled } from "../../graph/compile/compile.js";
import { InputError } from "../../graph/diagnostics.js";
import type { Flowgraph } from "../../graph/model.js";
import { isPictureFormat, pictureOf } from "../../node/pictures.js";
import { prepareStudy } from "../../node/run.js";
import { type Contents, writeNamed } from "../../node/write.js";
import { type Diagram, diagramDot, diagramOf } from "../../report/diagram.js";
import { explain } from "../../report/explain.js";
import { networkDiagram, unknownPaths } from "../../report/network-diagram.js";
import { printNote } from "../exit.js";
import { FlagReader, runOptionsOf } from "../flags.js";
import type { Flags } from "../options.js";

/** The point that a replay would run: the defaults, with whatever is set. */
async function compileOne(
  file: string,
  flags: Flags<"explain">,
  read?: FlagReader,
): Promise<[Flowgraph, Compiled]> {
  const study = await prepareStudy(file, { ...runOptionsOf(flags, read), trial: 0 });
  notesOf(study).forEach(printNote);
  return [study.flowgraph, compilePoint(study.design, study.points[0]).compiled];
}

export async function explainCommand(file: string, flags: Flags<"explain">): Promise<void> {
  console.log(explain(...(await compileOne(file, flags))));
}

async function draw(diagram: Diagram, format: string): Promise<Contents> {
  if (format === "dot" || format === "gv") return diagramDot(diagram);
  if (!isPictureFormat(format))
    throw new InputError({ message: "--out must end in .svg, .png, .pdf or .dot" });
  return pictureOf((await import("../../report/diagram-svg.js")).diagramSvg(diagram), format);
}

export async function graphCommand(file: string, flags: Flags<"graph">): Promise<void> {
  const {
    out,
    format = out === undefined ? "svg" : extname(out).slice(1).toLowerCase(),
    force = false,
  } = flags;
  const read = new FlagReader();
  const depth =
    read.number("depth", flags.depth, { type: "integer", minimum: 0 }) ??
    (flags.expand ? Infinity : undefined);
  const [flowgraph, compiled] = await compileOne(file, flags, read);
  const { title, diagram } = flowgraph.json;
  if (depth === undefined)
    for (const path of unknownPaths(flowgraph)) printNote(`the diagram names "${path}", which is no block`);
  const picture = await draw(
    depth === undefined ? networkDiagram(compiled, diagram, title) : diagramOf(compiled, depth, title),
    format,
  );
  if (out === undefined) return void process.stdout.write(picture);
  writeNamed(out, picture, force);
  console.error(`wrote ${out}`);
}
