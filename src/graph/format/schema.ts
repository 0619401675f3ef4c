// The JSON Schemas of flowgraphs and composites, without the parameters of each block: `block-schema.ts` adds those.
import { FORMAT_VERSION } from "./documents.js";
import {
  MEMBER,
  NAME,
  type Schema,
  count,
  flag,
  list,
  number,
  record,
  ref,
  table,
  text,
} from "./schema-parts.js";
import { axis, curve, plot, searchRange, set, stop, studyKeys } from "./study-schema.js";

const VALUE_TYPES = ["number", "boolean", "string", "array", "null"];

const when = {
  type: ["boolean", "string"],
  description: "Kept only if this holds, such as \"=code == 'ldpc'\".",
};

const constraints = {
  type: {
    enum: ["number", "integer", "boolean", "string", "array", "file"],
    description: "Else the type of the default. A file's path is relative to the file that gives it.",
  },
  enum: { ...list("The allowed values.", { type: ["string", "number"] }), minItems: 1 },
  minimum: number("The least allowed value."),
  maximum: number("The greatest allowed value."),
  exclusiveMinimum: number("Values must be above this."),
  exclusiveMaximum: number("Values must be below this."),
  multipleOf: number("Values must be a multiple of this.", { exclusiveMinimum: 0 }),
  items: ref("item", "What each item of an array must be."),
  minItems: count("The fewest items of an array."),
  orList: flag("A list of such values may stand in place of one."),
  orMatrix: flag("A matrix, of numbers or pairs [re, im], may stand in place of one value."),
  or: { ...list('Words allowed in place of such a value, such as "best".', { type: "string" }), minItems: 1 },
};

const param = {
  ...record("A parameter, or just its default.", {
    default: ref("value", "Its value unless one is given. It may be an expression over other parameters."),
    description: text(
      "What it means, with its unit. An SNR says what it divides by what, and what is charged.",
    ),
    label: text('Its name on a plot, with its unit: "Eb/N0 (dB)".'),
    like: text("A block type whose parameter of this name supplies whatever is not said here."),
    as: text("That block's name for it, if it is another."),
    optional: flag("It may be left out, and is then null."),
    per: text("A parameter that counts copies. This one takes a value for each, or one for all."),
    alias: text("An earlier name, which is still accepted."),
    ...constraints,
  }),
  type: ["object", ...VALUE_TYPES],
};

const members = { type: "string", pattern: NAME };

const group = {
  ...record("Parameters that are passed as one; or just the list for `pass`.", {
    description: text("What it describes."),
    like: text("A block type whose group supplies the members."),
    as: text("That block's name for the group, if it has several."),
    params: table("Members of its own, or other defaults for those of `like`.", ref("param")),
    pass: list("Parameters and lets of this graph that are members under their own names.", members),
  }),
  type: ["object", "array"],
  items: members,
};

const repeat = {
  ...record(
    'Makes this many copies side by side, each knowing its `index`; or { "serial": N } chains them. An expression that gives null makes one plain block.',
    {
      serial: { type: ["integer", "string"], description: "Number of copies, each feeding the next." },
      through: list('The ports that chain the copies, such as ["out -> in"].', { type: "string" }),
      until: text("An output of the composite. The chain ends at the first copy in which that is not 0."),
    },
    ["serial"],
  ),
  type: ["integer", "string", "object"],
};

export const blockKeys = {
  type: text("A library block, an inline composite, or the path of a composite's .json file."),
  pass: list('Values and groups to hand on by name: ["taps"] is short for "taps": "=taps".', {
    type: "string",
    pattern: MEMBER,
  }),
  repeat: ref("repeat"),
  when,
  every: {
    type: ["integer", "string"],
    description: "Fires only in the last of every so many frames, and keeps its outputs in between.",
  },
  randomKey: text("Names its random numbers in place of its path, so that they survive a rename or a move."),
  disabled: { description: "True leaves it out, with its wires, even if it is unfinished." },
  bypassed: { description: "True puts a wire in its place, from its main input to its main output." },
};

const connection = {
  ...record(
    'A chain of wires: "bits -> map -> direct", "bits -> ber.sent, fer.sent", "relay[0].out -> mrc".',
    { wire: text("The chain."), when },
    ["wire", "when"],
  ),
  type: ["string", "object"],
};

const graphKeys = {
  $schema: text("Gives editors completion and hover help."),
  formatVersion: {
    type: "integer",
    minimum: 1,
    maximum: FORMAT_VERSION,
    description: "Version of this format.",
  },
  params: table("Parameters, which expressions can name.", ref("param")),
  groups: table("Groups of parameters, such as a channel or a code.", ref("group")),
  let: table('Named values for expressions to share, such as "=10 ^ (-snrDb / 10)".', ref("value")),
  require: list(
    "Conditions that the parameters must meet.",
    record(
      "A condition.",
      { that: { ...when, description: "What must hold." }, message: text("Said if not.") },
      ["that", "message"],
    ),
  ),
  composites: table("Composites defined in place, by type name.", ref("composite")),
  blocks: table("The blocks, by id. A sink's id names its metric.", ref("block")),
  connections: list("The wires.", ref("connection")),
  layout: table(
    "Where the studio draws each block. It changes no result.",
    list("Pixels to the right and down.", { type: "number" }),
  ),
};

const portDescription = text("What it carries.");

const composite = record(
  "A graph with ports and parameters, used like any block.",
  {
    ...graphKeys,
    type: text("Its name in a library."),
    summary: text("One sentence."),
    keywords: {
      description: "Other terms that a search should find it by.",
      type: "array",
      items: { type: "string" },
    },
    formula: text("What it computes."),
    notes: text("Assumptions and limits."),
    inputs: table(
      "Input ports. Wires inside name them like blocks.",
      record("A port.", {
        description: portDescription,
        variadic: flag("Takes several wires, which act inside like the copies of a repeated block."),
        wires: {
          type: ["string", "array"],
          items: { type: "string" },
          description:
            "For a variadic port: the parameter or the other input that says how many wires it must have, or a list of parameters to multiply.",
        },
        optional: flag("May be left unwired."),
      }),
    ),
    metric: record(
      "Makes it a sink, whose metric is named after it.",
      { of: text("The id of the sink inside."), label: text("Names the quantity on a plot's axis.") },
      ["of"],
    ),
    outputs: table("Output ports.", record("A port.", { description: portDescription })),
  },
  ["blocks"],
);

const flowgraph = record(
  "A hopflow flowgraph.",
  {
    ...graphKeys,
    framesPerTrial: {
      type: ["integer", "string"],
      description: "Frames from one reset to the next; else 1.",
    },
    warmupFrames: {
      type: ["integer", "string"],
      description: "Frames at a trial's start that metrics skip.",
    },
    ...studyKeys,
    diagram: record(
      "How the block diagram shows the network. A path names a block inside a composite, as a/b, or all of them, as a/*.",
      {
        nodes: {
          type: "object",
          additionalProperties: list("Paths.", { type: "string" }),
          description: "The blocks of each node, by the node's name.",
        },
        hide: list(
          'Blocks to leave out, which wires then pass through, and wires to leave out, as "a -> b".',
          { type: "string" },
        ),
      },
    ),
    experiments: table(
      "Named variations, run with --experiment.",
      record("Each key that it has replaces the top level's.", {
        like: text("Another experiment, which supplies whatever is not said here."),
        ...studyKeys,
        set,
      }),
      "^[A-Za-z0-9][A-Za-z0-9_.-]*$",
    ),
  },
  ["blocks"],
);

export const definitions = {
  value: { type: VALUE_TYPES, items: ref("value") },
  setting: { type: [...VALUE_TYPES, "object"], items: ref("value"), additionalProperties: ref("value") },
  item: record("Constraints on an item.", constraints),
  block: { type: "object", properties: blockKeys, required: ["type"], additionalProperties: ref("setting") },
  param,
  group,
  repeat,
  connection,
  composite,
  axis,
  searchRange,
  stop,
  curve,
  plot,
};

export const ROOTS = { flowgraph, composite };

export type DocumentKind = keyof typeof ROOTS;

export const documentSchema = (kind: DocumentKind): Schema => ({ ...ROOTS[kind], definitions });
