// Mistakes in a block's definition that its types cannot show.
import { type ParamSpecs, RESERVED_KEYS } from "./params.js";
import type { InputSpecs, OutputSpecs } from "./ports.js";
import { type RecordSpec, linearPorts } from "./record.js";

interface Declared {
  readonly type: string;
  readonly params: ParamSpecs;
  readonly inputs: InputSpecs;
  readonly outputs: OutputSpecs;
  readonly record?: RecordSpec;
  readonly metric?: unknown;
  readonly stream?: unknown;
}

export function findFault(block: Declared): string | undefined {
  const behaviours = (["prepare", "prepareBatch", "stream", "closedForm"] as const).filter(
    (name) => name in block,
  );
  const reserved = RESERVED_KEYS.find((name) => name in block.params);
  const twice = Object.keys(block.inputs).find((name) => name in block.outputs);
  if (!/^[a-z]\w*\.[a-z]\w*$/i.test(block.type)) return 'its type must read "family.name"';
  if (behaviours.length !== (block.record?.cancels ? 0 : 1))
    return "it needs exactly one of prepare, prepareBatch, stream and closedForm";
  if (reserved) return `"${reserved}" is reserved and cannot name a parameter`;
  if (twice) return `"${twice}" names both an input and an output`;
  if ("metric" in block.inputs || "metric" in block.outputs) return '"metric" cannot name a port';
  return block.record && findRecordFault(block, block.record);
}

const PORT_KEYS = [
  "selects",
  "combines",
  "estimates",
  "wanted",
  "cancels",
  "unpacks",
  "values",
  "addsMore",
] as const;

function findRecordFault(
  { inputs, params, metric, stream }: Declared,
  record: RecordSpec,
): string | undefined {
  const { moves = [], adds, energy, offset, by } = record;
  const named = PORT_KEYS.map((key) => record[key]);
  const isMissing = (name: unknown, ...tables: object[]): boolean =>
    typeof name === "string" && !tables.some((table) => Object.hasOwn(table, name));
  const port = [...linearPorts(record), ...moves, ...named].find((name) => isMissing(name, inputs));
  const param = [adds, energy, offset].find((name) => isMissing(name, params));
  if (port) return `its record names "${port}", which is not an input`;
  if (param ?? isMissing(by, params, inputs))
    return `its record names "${param ?? by}", which is not a parameter`;
  if (moves.some((name) => inputs[name].element !== "any"))
    return 'the inputs that it moves must take "any" element';
  if (metric ?? stream) return "a block with a metric or a stream cannot have a record";
}
