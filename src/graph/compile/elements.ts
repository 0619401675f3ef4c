// Which elements and domains may be wired to which.
import type { Domain, Element, InputSpec, SignalType } from "../../block/ports.js";
import { isGeneric } from "../../block/ports.js";
import { Problem } from "../diagnostics.js";
import type { Feed } from "./copies.js";

export interface WireType extends SignalType {
  /** It holds noise whose variance does not travel with it. */
  readonly noisy?: boolean;
}

/** One wire into a block. */
export interface Arrival {
  /** `block.port`, at each end. */
  readonly target: string;
  readonly source: string;
  /** What the user calls the source, if it lies inside a composite of the library. */
  readonly sender?: string;
  readonly port: string;
  readonly spec: InputSpec;
  /** Absent for a wire that is judged by its ports alone. */
  readonly feed?: Feed;
  readonly type: WireType;
}

/** A fault that is best shown at a wire. */
export class Mismatch extends Problem {
  constructor(
    readonly arrival: Arrival,
    wanted: string,
    given: string,
    hint?: string,
    notes?: readonly string[],
  ) {
    super(
      `${arrival.target} wants ${wanted}, but ${arrival.sender ?? arrival.source} gives ${given}`,
      hint,
      notes,
    );
  }
}

export const NOUNS: Readonly<Record<InputSpec["element"], string>> = {
  bit: "bits",
  index: "indices",
  real: "real values",
  llr: "LLRs",
  complex: "complex values",
  observation: "observed symbols",
  number: "real or complex values",
  any: "values",
};

const DOMAIN_NOUNS = { time: "time samples", frequency: "frequency-domain symbols" };

const PROMOTIONS: Partial<Record<Element, readonly Element[]>> = {
  llr: ["real"],
  real: ["complex"],
  complex: ["observation"],
};

/** Narrowest first. Among generic ports, an LLR times a real gain is still an LLR. */
const WIDENING: readonly Element[] = ["real", "llr", "complex", "observation"];

const cast = (to: Element): string => `flow.cast with "to": "${to}"`;

const BRIDGES: Readonly<Record<string, string>> = {
  "bit complex": "modem.map",
  "bit observation": "modem.map",
  "bit number": `modem.map (or ${cast("real")}, for 0 and 1)`,
  "bit llr": `modem.map, a link and modem.llr (or ${cast("llr")}, for hard decisions)`,
  "bit index": cast("index"),
  "bit real": cast("real"),
  "index bit": cast("bit"),
  "index real": cast("real"),
  "index number": cast("real"),
  "index complex": cast("real"),
  "index llr": `${cast("real")} and then ${cast("llr")}`,
  "real observation": 'math.formula with "formula": "complex(x, 0)"',
  "real bit": cast("bit"),
  "real index": cast("index"),
  "real llr": cast("llr"),
  "llr index": `${cast("real")} and then ${cast("index")}`,
  "llr complex": `modem.softMap (or ${cast("real")}, for their values)`,
  "complex bit": "modem.decide",
  "complex llr": "modem.llr",
  "complex real": "math.power",
  "observation bit": "modem.decide",
  "observation llr": "modem.llr",
  "observation complex": "observation.unpack",
  "observation number": "observation.unpack (which drops its record; math.multiply and math.add keep it)",
  "observation real": "observation.snr (or observation.unpack, for its parts)",
  "llr bit": "modem.harden (or a decoder)",
  "time frequency": "ofdm.fft (or flow.asFrequency, for a single carrier)",
  "frequency time": "ofdm.ifft (or flow.asTime, for a single carrier)",
};

function bridge(from: string, to: string): string | undefined {
  const blocks = BRIDGES[`${from} ${to}`] as string | undefined;
  return blocks && `put ${blocks} between them`;
}

/** The type that a hint of `bridge` names first, if that block needs no setting to do the job. */
export function bridgeNamedIn(hint = ""): string | undefined {
  return /^put (\w+\.\w+) (\(.*\) )?between them/.exec(hint)?.[1];
}

function refuseElement(arrival: Arrival, wanted: InputSpec["element"]): never {
  const { element } = arrival.type;
  throw new Mismatch(arrival, NOUNS[wanted], NOUNS[element], bridge(element, wanted));
}

/** Whether a wire is an observation of which the block gets only y. */
export function isCarried({ spec, type }: Arrival): boolean {
  return spec.takesObservation === true && type.element === "observation";
}

/** The element that a wire counts as at its port. */
function elementAt(arrival: Arrival): Element {
  const { element } = arrival.type;
  if (arrival.spec.takesIntegers && (element === "bit" || element === "index")) return "real";
  return isCarried(arrival) ? "complex" : element;
}

/** Checks each wire's element, and returns the one that the block's generic ports take. */
export function matchElements(arrivals: readonly Arrival[]): Element | undefined {
  let generic: Element | undefined;
  for (const arrival of arrivals) {
    const [wanted, given] = [arrival.spec.element, elementAt(arrival)];
    if (!isGeneric(wanted)) {
      if (given !== wanted && !PROMOTIONS[given]?.includes(wanted)) refuseElement(arrival, wanted);
    } else if (wanted === "number" && !["real", "llr", "complex"].includes(given)) {
      refuseElement(arrival, wanted);
    } else if (generic && generic !== given && ![generic, given].every((each) => WIDENING.includes(each))) {
      refuseElement(arrival, generic);
    } else if (!generic || WIDENING.indexOf(given) > WIDENING.indexOf(generic)) {
      generic = given;
    }
  }
  return generic;
}

/** Checks each wire's domain, and returns the one that the ports without one of their own share. */
export function matchDomains(arrivals: readonly Arrival[]): Domain | undefined {
  let shared: Domain | undefined;
  for (const arrival of arrivals) {
    const { spec, type } = arrival;
    const fixed = spec.element === "observation" ? "frequency" : spec.domain;
    const wanted = fixed ?? shared;
    if (wanted && type.domain && type.domain !== wanted) {
      throw new Mismatch(
        arrival,
        DOMAIN_NOUNS[wanted],
        DOMAIN_NOUNS[type.domain],
        bridge(type.domain, wanted),
      );
    }
    if (!fixed) shared ??= type.domain;
    if (spec.usesNoise && type.noisy) {
      const hint = "use link.awgn or link.ofdm, or state the noise with observation.pack";
      throw new Mismatch(arrival, "to know the noise variance", "noisy values without it", hint);
    }
  }
  return shared;
}
