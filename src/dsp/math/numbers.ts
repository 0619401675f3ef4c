/** If the bounds cross, the upper one holds. */
export function clamp(value: number, least: number, greatest: number): number {
  return Math.min(Math.max(value, least), greatest);
}

/** Rounded to this many significant digits. */
export function significant(value: number, digits: number): number {
  return Number(value.toPrecision(digits));
}
