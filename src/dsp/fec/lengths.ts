// The lengths of a standard code's words.
import { inGroup } from "../runtime/group.js";

const MOST_CODE_BITS = 4_000_000;

const length = { type: "integer", minimum: 1, maximum: MOST_CODE_BITS, optional: true } as const;

export const lengthParams = inGroup("code", {
  infoBits: { ...length, description: "k, without any CRC. An encoder can tell it from its input." },
  codeBits: { ...length, description: "n, as sent. A decoder can tell it from its input." },
});

export interface Lengths {
  readonly infoBits: number;
  readonly codeBits: number;
}

/** Names those of some ascending lengths that lie on either side of one that is not allowed. */
export function nearest(wanted: number, allowed: readonly number[]): string {
  const both = [allowed.findLast((each) => each < wanted), allowed.find((each) => each > wanted)];
  const found = both.filter((each) => each !== undefined);
  return `the nearest ${found.length > 1 ? "are" : "is"} ${found.join(" and ")}`;
}

/** The settings with both lengths: one may come from a wire, and must then agree with any parameter. */
export function withLengths<Settings extends Partial<Lengths>>(
  settings: Settings,
  wired: Partial<Lengths>,
): Settings & Lengths {
  const [infoBits, codeBits] = (["infoBits", "codeBits"] as const).map((name) => {
    const found = wired[name] ?? settings[name];
    if (found === undefined) throw new Error(`give ${name}, which its input does not show`);
    if (found !== (settings[name] ?? found))
      throw new Error(`${name} is ${settings[name]}, but the words at its input have ${found}`);
    return found;
  });
  return { ...settings, infoBits, codeBits };
}
