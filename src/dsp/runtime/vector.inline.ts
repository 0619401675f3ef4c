// Arithmetic on four float32 lanes, under names short enough to read formulas by.

/** Bytes in one vector. */
export const VECTOR: usize = 16;

/** Adding 1.5·2²³ rounds a float to an integer, which then stands in its low bits. */
export const ROUNDER: f32 = 12582912;

export function lanesOf<T>(): i32 {
  return i32(VECTOR / sizeof<T>());
}

export function splat(value: f32): v128 {
  return f32x4.splat(value);
}
export function get(address: usize): v128 {
  return v128.load(address);
}
export function put(address: usize, value: v128): void {
  v128.store(address, value);
}
/** Leaves the other lanes as they are. */
export function putWhere(lanes: v128, address: usize, value: v128): void {
  put(address, v128.bitselect(value, get(address), lanes));
}
export function add(a: v128, b: v128): v128 {
  return f32x4.add(a, b);
}
export function sub(a: v128, b: v128): v128 {
  return f32x4.sub(a, b);
}
export function mul(a: v128, b: v128): v128 {
  return f32x4.mul(a, b);
}
export function div(a: v128, b: v128): v128 {
  return f32x4.div(a, b);
}
/** The larger; a NaN in `a` comes through. */
export function larger(a: v128, b: v128): v128 {
  return f32x4.pmax(a, b);
}
/** The smaller; a NaN in `a` comes through. */
export function smaller(a: v128, b: v128): v128 {
  return f32x4.pmin(a, b);
}
/** Limits to ±`limit`; a NaN comes through. */
export function clamp(value: v128, limit: f32): v128 {
  return smaller(larger(value, splat(-limit)), splat(limit));
}
/** a·b + c·d */
export function dot(a: v128, b: v128, c: v128, d: v128): v128 {
  return add(mul(a, b), mul(c, d));
}
/** a·b − c·d */
export function cross(a: v128, b: v128, c: v128, d: v128): v128 {
  return sub(mul(a, b), mul(c, d));
}
/** re² + im² */
export function energy(re: v128, im: v128): v128 {
  return dot(re, re, im, im);
}
/** One step of Horner's rule: sum·x + coefficient. */
export function horner(sum: v128, x: v128, coefficient: f32): v128 {
  return add(mul(sum, x), splat(coefficient));
}
/** Negates the lanes in which `sign` has its top bit set. */
export function flipSign(value: v128, sign: v128): v128 {
  return v128.xor(value, v128.and(sign, i32x4.splat(0x80000000)));
}

/** Copies in whole vectors, which beats `memory.copy` on short runs. */
export function copyBytes(from: usize, to: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += VECTOR) put(to + at, get(from + at));
}
