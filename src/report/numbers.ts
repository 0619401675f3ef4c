import type { Value } from "../block/params.js";
import { significant } from "../dsp/math/numbers.js";
import { pow } from "../dsp/math/pow.js";

/** Three significant digits, or as asked: 0.0123 as 1.23e-2, and 12.3 as it is. */
export function formatNumber(value: number, digits = 3, scientific = Math.abs(value) < 0.1): string {
  if (value === 0) return "0";
  const text =
    scientific || Math.abs(value) >= pow(10, digits)
      ? value.toExponential(digits - 1)
      : value.toPrecision(digits);
  return text.replace("e+", "e");
}

export function formatValue(value: Value | undefined): string {
  if (typeof value === "number") return String(significant(value, 10));
  return typeof value === "string" ? value : (JSON.stringify(value) ?? "");
}

export function formatDuration(seconds: number): string {
  if (seconds < 10) return `${seconds.toFixed(1)} s`;
  if (seconds < 100) return `${Math.round(seconds)} s`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}
