export type Vector = readonly number[];

export function sum(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

export function dot(a: Vector, b: Vector): number {
  return a.reduce((total, value, i) => total + value * b[i], 0);
}

/** 0, 1, … count − 1 */
export function upTo(count: number): number[] {
  return Array.from({ length: count }, (_, i) => i);
}

/** Appends to the list under `key`, which it starts if there is none. */
export function addTo<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}
