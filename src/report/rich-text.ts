// Labels with mathematics between dollar signs, as in TeX: "$\sigma_e^2$". Only letters, symbols and scripts are known.

export interface Run {
  readonly text: string;
  /** 1 for a superscript, −1 for a subscript. */
  readonly level: number;
  readonly isItalic: boolean;
}

const GREEK =
  "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho varsigma sigma tau upsilon phi chi psi omega";
const CAPITALS = "Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega";
const greek = GREEK.split(" ");

/** By their names in TeX. */
export const SYMBOLS: ReadonlyMap<string, string> = new Map([
  ...greek
    .map((name, i) => [name, String.fromCodePoint(0x3b1 + i)] as const)
    .filter(([name]) => name !== "omicron"),
  ...CAPITALS.split(" ").map(
    (name) => [name, String.fromCodePoint(0x391 + greek.indexOf(name.toLowerCase()))] as const,
  ),
  ...Object.entries({
    times: "×",
    div: "÷",
    pm: "±",
    cdot: "·",
    le: "≤",
    ge: "≥",
    approx: "≈",
    infty: "∞",
    to: "→",
  }),
]);

export const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";
const [RAISED, LOWERED] = [`${SUPERSCRIPTS}⁻⁺`, "₀₁₂₃₄₅₆₇₈₉₋₊"];
const SCRIPTED = "0123456789−+";

/** Pandoc's rule, which leaves "$5 and $6" alone. */
const MATH = /\$(?=\S)([^$]*?\S)\$(?!\d)/;
const TOKEN = /([_^]?)(?:\\(?:mathrm|text)\{([^{}]*)\}|\{([^{}]*)\}|(\\[A-Za-z]+ ?|.))/gsu;

function mathRuns(math: string, level = 0): Run[] {
  return [...math.matchAll(TOKEN)].flatMap(([, script, upright, group, single]: (string | undefined)[]) => {
    const own = script ? (script === "^" ? 1 : -1) : level;
    if (upright !== undefined) return [{ text: upright, level: own, isItalic: false }];
    if (single === undefined) return mathRuns(group ?? "", own);
    const text = single === "-" ? "−" : (SYMBOLS.get(single.slice(1).trim()) ?? single);
    return [{ text, level: own, isItalic: /^[A-Za-zα-ω]$/.test(text) }];
  });
}

function plainRuns(text: string): Run[] {
  return [...text].map((char) => {
    const [raised, lowered] = [RAISED.indexOf(char), LOWERED.indexOf(char)];
    const level = raised >= 0 ? 1 : lowered >= 0 ? -1 : 0;
    return { text: level ? SCRIPTED[Math.max(raised, lowered)] : char, level, isItalic: false };
  });
}

/** Eb/N0 and Es/N0 need no dollar signs. */
export function runsOf(label: string): Run[] {
  const parts = label.split(MATH).flatMap((part, i) => {
    if (i % 2) return mathRuns(part);
    return part
      .split(/\bE([bs])\/N0\b/)
      .flatMap((piece, j) => (j % 2 ? mathRuns(`E_${piece}/N_0`) : plainRuns(piece)));
  });
  const runs: Run[] = [];
  for (const run of parts) {
    const last = runs.at(-1);
    if (last?.level === run.level && last.isItalic === run.isItalic)
      runs[runs.length - 1] = { ...last, text: last.text + run.text };
    else runs.push(run);
  }
  return runs;
}

/** For a table or a terminal. */
export function plainText(label: string): string {
  const script = ({ text, level }: Run): string =>
    level > 0 ? [...text].map((char) => RAISED[SCRIPTED.indexOf(char)] ?? char).join("") : text;
  return label
    .split(MATH)
    .map((part, i) => (i % 2 ? mathRuns(part).map(script).join("") : part))
    .join("");
}
