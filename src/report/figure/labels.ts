// What a figure calls metrics, parameters and values: their labels, or else their names put into words.
import type { Value } from "../../block/params.js";
import { significant } from "../../dsp/math/numbers.js";
import type { Result } from "../../experiment/storage/result.js";
import { own } from "../../graph/format/documents.js";
import { formatValue } from "../numbers.js";

/** Names that the field writes in capitals. */
const ACRONYMS = new Set(
  "af awgn ber bler bpsk cdf cfo cpe crc csi df dqf evm fer harq ici ldpc llr lmmse ls ml mmse mrc mse noma ofdm papr pic qpsk ser sfbc sic sinr snr svd zf".split(
    " ",
  ),
);

/** "minSnrDb" is "Min SNR (dB)". A name that is not in camel case stays as it is. */
export function inWords(name: string): string {
  const [, order, family] = /^(\d+)(qam|psk)$/.exec(name) ?? [];
  if (order) return `${order}-${family.toUpperCase()}`;
  if (!/^[a-z][A-Za-z0-9]*$/.test(name)) return name;
  const words = name
    .replace(/^e([bs])N0/, "E$1/n0")
    .replace(/(?<=[a-z0-9])Db$/, " (db)")
    .split(/(?<=[a-z0-9])(?=[A-Z])| /);
  const spelt = words.map((word) =>
    ACRONYMS.has(word.toLowerCase()) ? word.toUpperCase() : word.toLowerCase(),
  );
  return spelt
    .join(" ")
    .replace("/n0", "/N0")
    .replace("(db)", "(dB)")
    .replace(/^[a-z](?=[a-z])/, (first) => first.toUpperCase());
}

export function labelOf({ labels, sweep, searched = [] }: Result, name: string): string {
  return (
    own(labels, name) ?? [...sweep, ...searched].find((param) => param.name === name)?.label ?? inWords(name)
  );
}

function numberLabel(value: number): string {
  if (value === 0 || Math.abs(value) >= 0.01) return formatValue(value).replace("-", "−");
  const [digits, power] = significant(value, 3).toExponential().split("e");
  return `$${digits === "1" ? "" : `${digits}\\times`}10^{${power}}$`;
}

/** "SNR = 10 dB" for the label "SNR (dB)", and "m = 6" for "Equally spaced pilots, m". A choice stands alone. */
export function settingLabel(result: Result, param: string, value: Value | undefined): string {
  if (typeof value === "string") return own(result.labels, value) ?? inWords(value);
  const [, quantity, unit = ""] = /^(.*?)(?: \(([^()]*)\))?$/s.exec(labelOf(result, param)) ?? [];
  const symbol = /, (\S+)$/.exec(quantity)?.[1] ?? quantity;
  if (typeof value === "boolean") return `${symbol}: ${value ? "yes" : "no"}`;
  const shown = typeof value === "number" ? numberLabel(value) : formatValue(value);
  return `${symbol} = ${shown}${/^\S+$/.test(unit) ? (unit === "%" ? unit : ` ${unit}`) : ""}`;
}
