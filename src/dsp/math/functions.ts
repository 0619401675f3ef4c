// The functions of numbers that expressions and formulas both have.
import { besselK, erfc, erfcinv, fromDb, tanh, toDb } from "./special.js";

export const OF_ONE_NUMBER: Readonly<Record<string, (x: number) => number>> = {
  abs: Math.abs,
  sqrt: Math.sqrt,
  exp: Math.exp,
  expm1: Math.expm1,
  log: Math.log,
  log1p: Math.log1p,
  log2: Math.log2,
  log10: Math.log10,
  sin: Math.sin,
  cos: Math.cos,
  tan: Math.tan,
  tanh,
  floor: Math.floor,
  ceil: Math.ceil,
  round: Math.round,
  erfc,
  erfcinv,
  fromDb,
  toDb,
};

export const OF_TWO_NUMBERS: Readonly<Record<string, (a: number, b: number) => number>> = {
  atan2: Math.atan2,
  hypot: Math.hypot,
  besselK,
};
