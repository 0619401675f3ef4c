// Finds wirings whose record the compiler cannot vouch for.
import type { Input, Place } from "./place.js";
import type { NameOf } from "./remark.js";
import { type Caveat, type Origin, type Signal, familiesOf, isRelated, wantedOrigins } from "./signal.js";

function unwanted({ origins, wanted }: Signal): Origin[] {
  return [...origins.values()].filter(({ key }) => !wanted.includes(key));
}

/** Two delays' oldest origins may be the same ones, though each delay makes one origin of its own from them. */
function findTwoLumps({ node }: Place, inputs: readonly Input[]): Caveat | undefined {
  const byInput = inputs.map(({ signal }) =>
    signal.isAssumed ? [] : [...signal.origins.values()].filter(({ isLump }) => isLump),
  );
  const lumps = byInput.flat();
  const isOnSeveral = byInput.filter(({ length }) => length > 0).length > 1;
  if (!isOnSeveral || lumps.every(({ key }) => key === lumps[0].key)) return undefined;
  return { kind: "loop", at: node.path, blocks: [lumps[0].path] };
}

/** Two branches that hold values of one origin, in places that the compiler has lost track of. */
export function findHiddenSharing(place: Place, inputs: readonly Input[]): Caveat | undefined {
  const { node } = place;
  const loop = findTwoLumps(place, inputs);
  if (loop) return loop;
  for (const input of inputs) {
    for (const lost of unwanted(input.signal).filter(({ lostAt }) => lostAt)) {
      const families = familiesOf(lost);
      const related = inputs
        .flatMap((other) => (other === input ? [] : unwanted(other.signal)))
        .find(
          (each) => each.key !== lost.key && familiesOf(each).some((family) => families.includes(family)),
        );
      if (related) return { kind: "shared", at: node.path, blocks: [lost.lostAt as string] };
    }
  }
}

/** Branches that are taken to carry the same symbols, though they come from different mappers. */
export function findUnrelatedSenders({ node }: Place, inputs: readonly Input[]): Caveat | undefined {
  const senders = inputs.flatMap(({ signal }) => (signal.isAssumed ? [] : wantedOrigins(signal)));
  const own = senders.filter(
    ({ format, decidedBy, copy, roots }) => format && !decidedBy && roots.includes(copy),
  );
  const unrelated = own.find((origin) => !isRelated(origin, own[0]));
  return unrelated && { kind: "senders", at: node.path, blocks: [own[0].path, unrelated.path] };
}

/** Origins that are taken for the same symbols, though they are one sender's in other places or frames. */
export function findMisplacedCopies({ node }: Place, copies: readonly Origin[]): Caveat | undefined {
  const followed = copies.filter(({ madeFrom }) => !madeFrom);
  const misplaced = followed.find((origin) =>
    followed.some(
      (other) =>
        other.key !== origin.key && familiesOf(other).some((each) => familiesOf(origin).includes(each)),
    ),
  );
  return misplaced && { kind: "places", at: node.path, blocks: [misplaced.path] };
}

/** A factor that the wanted values were themselves multiplied by, as in a descrambler. */
export function findUndoneFactor(
  { node, signalAt }: Place,
  signal: Signal,
  factors: readonly Input[],
): Caveat | undefined {
  const inside = wantedOrigins(signal).flatMap(({ madeFrom = [] }) => madeFrom);
  const factor = factors
    .flatMap(({ signal: each }) => each.sources?.flatMap((wire) => signalAt(wire) ?? []) ?? each)
    .flatMap(wantedOrigins)
    .find(({ kind, roots }) => kind === "symbols" && roots.some((root) => inside.includes(root)));
  return factor && { kind: "factor", at: node.path, blocks: [factor.path] };
}

const EXPLANATIONS: Readonly<Record<Caveat["kind"], (blocks: readonly string[]) => string>> = {
  loop: ([delay]) =>
    `its inputs share what has gone round the loop through ${delay} many times, and the record takes that to be independent on each. Fewer frames in a trial, or a loop with one delay, would be followed exactly`,
  shared: ([block]) =>
    `its inputs may share noise or interference through ${block}, and the record takes that to be independent on each`,
  senders: ([first, second]) =>
    `its branches come from different senders, ${first} and ${second}, and it takes them for the same symbols`,
  places: ([sender]) =>
    `it takes its branches to carry the same symbols in the same places, but those of ${sender} are reordered or delayed on one of them`,
  factor: ([sender]) =>
    `the symbols of ${sender} count here as a known gain, which a receiver divides out again. To undo scrambling or network coding, decide first and then multiply, or work on the bits`,
  product: () =>
    `it multiplies complex values of which none is a mapper's symbols, so the record cannot tell the signal from its gains. Pass the signal through flow.asObservation first`,
};

/** The audit can settle the others, where it runs. */
export function isBeyondAudit({ kind }: Caveat): boolean {
  return kind === "factor" || kind === "product";
}

export function explainCaveat({ kind, blocks }: Caveat, nameOf: NameOf): string {
  return EXPLANATIONS[kind](blocks.map(nameOf));
}
