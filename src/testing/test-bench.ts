// The flowgraph that surrounds a block under test: a source for each wire in, and a sink for each output.
import { type Numbers, type SignalData, elementOfData, planesFromData } from "../block/data.js";
import { type Block, defineBlock } from "../block/define.js";
import type { Value } from "../block/params.js";
import { type Element, type PortSpec, isGeneric } from "../block/ports.js";
import { type Planes, planesOf } from "../dsp/runtime/signals.js";
import { loadParts } from "../graph/catalogue.js";
import { compile } from "../graph/compile/compile.js";
import { Diagnostics, messageOf } from "../graph/diagnostics.js";
import { type CompositePort, type Table, own } from "../graph/format/documents.js";
import { Loader } from "../graph/load/loader.js";
import type { Part } from "../graph/model.js";
import type { Plan } from "../graph/plan.js";
import { innerPort } from "../graph/ports.js";
import type { Definition, Extension, Registry } from "../graph/registry.js";
import { library } from "../library.js";
import { disk } from "../node/disk.js";

export const BLOCK_ID = "block";
const BENCH_FILE = "runBlock";

/** Plain numbers become whatever their port takes. Where it takes anything, they are real unless marked. */
export type Input =
  SignalData | { readonly bits: Numbers } | { readonly llrs: Numbers } | { readonly indices: Numbers };

/** By port name. A variadic port takes a list. */
export type Inputs = Table<Input | readonly Input[]>;

const MARKS = { bits: "bit", llrs: "llr", indices: "index" } as const;

function classify(input: Input, port: PortSpec | undefined): { data: SignalData; element: Element } {
  for (const [mark, element] of Object.entries(MARKS)) {
    if (typeof input === "object" && mark in input)
      return { data: Reflect.get(input, mark) as Numbers, element };
  }
  const data = input as SignalData;
  const element = elementOfData(data);
  if (element !== "real" || !port || isGeneric(port.element)) return { data, element };
  return { data, element: port.element === "observation" ? "complex" : port.element };
}

function sourceOf(id: string, inputs: readonly Input[], port: PortSpec | undefined): Block {
  const { element } = classify(inputs[0], port);
  try {
    const frames = inputs.map((input) => planesFromData(classify(input, port).data, element));
    if (frames.some(({ shape }) => String(shape) !== String(frames[0].shape)))
      throw new TypeError("its frames differ in shape");
    return defineBlock({
      type: `test.${id}`,
      summary: "Feeds a block under test.",
      outputs: { out: { element, shape: frames[0].shape, description: "The test's input." } },
      prepareBatch({ ports, clock }) {
        return () =>
          planesOf(ports.out as Planes).forEach((plane, i) => plane.set(frames[clock.frame].planes[i]));
      },
    });
  } catch (error) {
    throw new TypeError(`${id}: ${messageOf(error)}`, { cause: error });
  }
}

const outputSink = defineBlock({
  type: "test.catch",
  summary: "Keeps an output of the block under test alive.",
  inputs: { in: { element: "any", variadic: true, optional: true, description: "The output." } },
  prepareBatch: () => () => undefined,
});

function sourcesOf(
  part: Part,
  params: Table<Value>,
  frames: readonly Inputs[],
): { port: string; id: string; block: Block }[] {
  return Object.keys(frames[0]).flatMap((port) => {
    const spec = own<CompositePort>(part.inputs, port);
    // A port whose wires a parameter counts takes a list only if that is more than one.
    const counts = [spec?.wires ?? []].flat().filter((name) => !Object.hasOwn(part.inputs, name));
    const isList = spec?.variadic && (counts.length === 0 || counts.some((name) => Number(params[name]) > 1));
    const wiresOf = (frame: Inputs) => (isList ? frame[port] : [frame[port]]) as readonly Input[];
    if (isList && !frames.every((frame) => Array.isArray(frame[port])))
      throw new TypeError(
        `${port} takes several wires, so give it a list of signals, as in ${port}: [signal]`,
      );
    return wiresOf(frames[0]).map((_, i) => {
      const id = `input_${port}${isList ? i : ""}`;
      return {
        port,
        id,
        block: sourceOf(
          id,
          frames.map((frame) => wiresOf(frame)[i]),
          spec && innerPort(part, "inputs", port),
        ),
      };
    });
  });
}

export function buildTestBench(
  subject: string | Definition,
  params: Table<Value>,
  frames: readonly Inputs[],
  others: readonly Extension[],
): { plan: Plan; registry: Registry } {
  const definition =
    typeof subject === "string"
      ? undefined
      : "type" in subject
        ? subject
        : { ...(subject as object), type: "test.composite" };
  const type = definition?.type ?? (subject as string);
  const known = library.with([...others, ...(definition ? [definition] : [])]);
  const [part] = loadParts(known, disk, [type]);

  const sources = sourcesOf(part, params, frames);
  const outputs = Object.keys(part.outputs);
  const json = {
    framesPerTrial: frames.length,
    blocks: {
      ...Object.fromEntries(sources.map(({ id, block }) => [id, { type: block.type }])),
      [BLOCK_ID]: { ...params, type },
      ...Object.fromEntries(outputs.map((port) => [`output_${port}`, { type: outputSink.type }])),
    },
    connections: [
      ...sources.map(({ id, port }) => `${id} -> ${BLOCK_ID}.${port}`),
      ...outputs.map((port) => `${BLOCK_ID}.${port} -> output_${port}`),
    ],
  };
  const registry = known.with([outputSink, ...sources.map(({ block }) => block)]);
  const files = {
    read: (path: string) => (path === BENCH_FILE ? JSON.stringify(json, null, 1) : disk.read(path)),
  };
  const diagnostics = new Diagnostics();
  const flowgraph = new Loader(registry, files, diagnostics).flowgraph(BENCH_FILE);
  diagnostics.throwIfAny();
  const { plan } = compile(flowgraph, new Map());
  const probes = outputs.flatMap((name) => {
    const feeds = plan.nodes.find(({ path }) => path === `output_${name}`)?.inputs.in ?? [];
    return feeds.map(({ wire }) => ({ name, wire }));
  });
  return { plan: { ...plan, probes }, registry };
}
