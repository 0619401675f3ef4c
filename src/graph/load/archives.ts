// One recording among those of a .npz, .mat or .sigmf file.
import type { Member, Recording } from "../../block/recording.js";
import type { ByteReader } from "../../block/stream.js";
import { heldBytes, matVariables } from "../../recording/archive/mat.js";
import { bytesAt, memberReader } from "../../recording/archive/member.js";
import { tarMembers } from "../../recording/archive/tar.js";
import { zipMembers } from "../../recording/archive/zip.js";
import { SIGMF_META, splitName } from "../../recording/endings.js";
import { MAX_NPY_HEADER_BYTES, inspectNpy } from "../../recording/npy.js";
import { Problem, suggest } from "../diagnostics.js";
import { LIMITS } from "../limits.js";
import { decodeText } from "../text/decode.js";
import type { Files } from "../text/files.js";
import { baseName } from "../text/paths.js";
import { inspectSigmf } from "./sigmf.js";

/** `wanted` is what follows the "#" of a file's name. */
type Inspect = (path: string, file: ByteReader, wanted: string | undefined) => Recording;

const MAX_LISTED = 12;

/** With no name given, the only one of `likely`. */
function choose<T>(
  path: string,
  wanted: string | undefined,
  all: ReadonlyMap<string, T>,
  likely = [...all.keys()],
): [string, T] {
  const name = wanted ?? (likely.length === 1 ? likely[0] : all.size === 1 ? [...all.keys()][0] : undefined);
  const found = name === undefined ? name : all.get(name);
  if (name !== undefined && found) return [name, found];
  if (name !== undefined) throw new Problem(`${path} holds no "${name}"`, suggest(name, all.keys()));
  if (likely.length === 0) throw new Problem(`${path} holds no samples`);
  const listed = likely.slice(0, MAX_LISTED).join(", ") + (likely.length > MAX_LISTED ? " and more" : "");
  throw new Problem(`${path} holds ${listed}`, `name one, as in "${baseName(path)}#${likely[0]}"`);
}

const inspectNpz: Inspect = (path, file, wanted) => {
  const arrays = [...zipMembers(file)].flatMap(([name, member]) =>
    name.endsWith(".npy") ? [[splitName(name).stem, member] as const] : [],
  );
  const [name, member] = choose(path, wanted, new Map(arrays));
  const array = inspectNpy(`${path}#${name}`, memberReader(file, member, MAX_NPY_HEADER_BYTES));
  return { ...array, dataPath: path, member };
};

const inspectMat: Inspect = (path, file, wanted) => {
  const variables = matVariables(file);
  const numeric = [...variables.values()].filter(({ otherClass }) => !otherClass).map(({ name }) => name);
  const [name, variable] = choose(path, wanted, variables, numeric);
  const { dimensions, element, otherClass } = variable;
  if (otherClass)
    throw new Problem(`${name} in ${path} is ${otherClass}`, "save the numbers as a full array of their own");
  // MATLAB has no arrays of one axis.
  const isVector = dimensions.length === 2 && dimensions.includes(1);
  return {
    name: `${path}#${name}`,
    format: "mat",
    dataPath: path,
    variable: name,
    datatype: { kind: "f", bytes: 8, isBigEndian: false, element },
    channels: 1,
    spans: [{ start: 0, bytes: heldBytes(variable) }],
    shape: isVector ? [dimensions[0] * dimensions[1]] : dimensions,
    isFortranOrder: !isVector,
  };
};

const inspectSigmfArchive: Inspect = (path, file, wanted) => {
  // The tar of macOS adds a "._" file of attributes beside each file.
  const inside = [...tarMembers(file)].filter(([name]) => !/(^|\/)\._/.test(name));
  const members = new Map(inside.map(([name, member]) => [`${path}/${name}`, member]));
  const memberAt = (name: string): Member => {
    const member = members.get(name);
    if (!member) throw new Problem(`cannot read ${name}: the archive has no such file`);
    return member;
  };
  const files: Files = {
    open: (name) => memberReader(file, memberAt(name)),
    read(name) {
      const { start, bytes } = memberAt(name);
      if (bytes > LIMITS.fileBytes) throw new Error(`${name} is larger than ${LIMITS.fileBytes >> 20} MiB`);
      return decodeText(bytesAt(file, start, bytes), name);
    },
  };
  const metadata = [...members.keys()].filter((name) => splitName(name).ending === SIGMF_META);
  const stems = metadata.map((name) => splitName(name).stem.slice(path.length + 1));
  const short = stems.map(baseName);
  const names = new Set(short).size === short.length ? short : stems;
  const [name, named] = choose(path, wanted, new Map(names.map((each, i) => [each, metadata[i]])));
  const recording = inspectSigmf(named, files);
  return { ...recording, name: `${path}#${name}`, dataPath: path, member: memberAt(recording.dataPath) };
};

/** By their endings. */
export const ARCHIVES = new Map([
  [".npz", inspectNpz],
  [".mat", inspectMat],
  [".sigmf", inspectSigmfArchive],
]);
