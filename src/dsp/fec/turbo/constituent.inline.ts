// BCJR on the LTE code's trellis of eight states, with one word in each lane. A state is 4·s1 + 2·s2 + s3. Paths have
// costs, −ln P, against that of state 0. A branch costs x·S + z·P, for the LLRs S of its input and P of its parity.
import { exp, log } from "../../math/elementary.inline";
import { Int32s, Uint8s } from "../../runtime/arrays.inline";
import { VECTOR, add, get, put, putWhere, splat, sub } from "../../runtime/vector.inline";
import { belief, greater, lesser, shrunk } from "../beliefs.inline";

/** Bytes of one step's forward costs, which leave out state 0. */
const STEP: usize = 7 * VECTOR;

@unmanaged
export class TurboTables {
  k: i32;
  /**
   * For each decoder and each of its k + 3 steps, three byte offsets: of the input and of the parity in the word,
   * and of the input in `inputs`.
   */
  steps: Int32s;
  /** A vector for each bit of the word: the channel's LLR, and the a-posteriori one. */
  received: Uint8s;
  totals: Uint8s;
  /** A vector for each message bit and tail input: the channel's LLR plus the prior, and the a-posteriori LLR. */
  inputs: Uint8s;
  decided: Uint8s;
  forward: Uint8s;
}

/** With fixed point, these keep the sum of a forward and a backward cost within 16 bits. */
function priorLimit<T>(): f32 {
  return isFloat<T>() ? 1000 : 60;
}

function unreachable<T>(): v128 {
  return belief<T>(isFloat<T>() ? 1e6 : 600);
}

function plus<T>(a: v128, b: v128): v128 {
  return v128.add<T>(a, b);
}

function minus<T>(a: v128, b: v128): v128 {
  return v128.sub<T>(a, b);
}

/** The cost of one path or another. Max-log keeps just the lesser. `Exact` is a float type for log-MAP. */
function either<T, Exact>(a: v128, b: v128): v128 {
  const least = lesser<T>(a, b);
  return isFloat<Exact>() ? sub(least, log(add(splat(1), exp(f32x4.neg(f32x4.abs(sub(a, b))))))) : least;
}

function anyOf<T, Exact>(a: v128, b: v128, c: v128, d: v128): v128 {
  return either<T, Exact>(either<T, Exact>(a, b), either<T, Exact>(c, d));
}

export function runForward<T, Exact>(tables: TurboTables, steps: usize): void {
  const received = tables.received;
  const inputs = tables.inputs;
  let a1 = unreachable<T>();
  let a2 = a1;
  let a3 = a1;
  let a4 = a1;
  let a5 = a1;
  let a6 = a1;
  let a7 = a1;
  for (let to = tables.forward, end = to + STEP * (tables.k + 3); to < end; to += STEP, steps += 12) {
    v128.store(to, a1, 0);
    v128.store(to, a2, 16);
    v128.store(to, a3, 32);
    v128.store(to, a4, 48);
    v128.store(to, a5, 64);
    v128.store(to, a6, 80);
    v128.store(to, a7, 96);
    const s = get(inputs + load<u32>(steps, 8));
    const p = get(received + load<u32>(steps, 4));
    const both = plus<T>(s, p);
    const zero = either<T, Exact>(plus<T>(a1, both), i32x4.splat(0));
    const four = either<T, Exact>(both, a1);
    a1 = minus<T>(either<T, Exact>(plus<T>(a2, s), plus<T>(a3, p)), zero);
    const five = either<T, Exact>(plus<T>(a2, p), plus<T>(a3, s));
    a2 = minus<T>(either<T, Exact>(plus<T>(a4, p), plus<T>(a5, s)), zero);
    const six = either<T, Exact>(plus<T>(a4, s), plus<T>(a5, p));
    a3 = minus<T>(either<T, Exact>(plus<T>(a6, both), a7), zero);
    a7 = minus<T>(either<T, Exact>(a6, plus<T>(a7, both)), zero);
    a4 = minus<T>(four, zero);
    a5 = minus<T>(five, zero);
    a6 = minus<T>(six, zero);
  }
}

/**
 * Replaces `inputs` with those of the other decoder, and writes the a-posteriori LLRs in the lanes that are `busy`:
 * those of the message if it `decides`, and those of the word if `givesWord`. Gives the message's least |LLR|.
 */
export function runBackward<T, Exact>(
  tables: TurboTables,
  steps: usize,
  factor: v128,
  busy: v128,
  decides: bool,
  givesWord: bool,
): v128 {
  const received = tables.received;
  const inputs = tables.inputs;
  const decided = tables.decided;
  const limit = belief<T>(priorLimit<T>());
  const tail = steps + 12 * tables.k;
  let least = unreachable<T>();
  let b1 = least;
  let b2 = b1;
  let b3 = b1;
  let b4 = b1;
  let b5 = b1;
  let b6 = b1;
  let b7 = b1;
  for (
    let step = tail + 24, from = tables.forward + STEP * (tables.k + 2);
    step >= steps;
    step -= 12, from -= STEP
  ) {
    const input: usize = load<u32>(step, 8);
    const s = get(inputs + input);
    const p = get(received + load<u32>(step, 4));
    // The costs of the paths by each x and z, without this step's own.
    const a1 = v128.load(from, 0);
    const a6 = v128.load(from, 80);
    const a7 = v128.load(from, 96);
    const by00 = anyOf<T, Exact>(plus<T>(a1, b4), i32x4.splat(0), plus<T>(a6, b7), plus<T>(a7, b3));
    const by11 = anyOf<T, Exact>(b4, a1, plus<T>(a6, b3), plus<T>(a7, b7));
    const a2 = v128.load(from, 16);
    const a3 = v128.load(from, 32);
    const a4 = v128.load(from, 48);
    const a5 = v128.load(from, 64);
    const by10 = anyOf<T, Exact>(plus<T>(a2, b1), plus<T>(a3, b5), plus<T>(a4, b6), plus<T>(a5, b2));
    const by01 = anyOf<T, Exact>(plus<T>(a2, b5), plus<T>(a3, b1), plus<T>(a4, b2), plus<T>(a5, b6));
    const extrinsic = minus<T>(
      either<T, Exact>(by10, plus<T>(by11, p)),
      either<T, Exact>(by00, plus<T>(by01, p)),
    );
    if (givesWord) {
      const others = minus<T>(
        either<T, Exact>(by01, plus<T>(by11, s)),
        either<T, Exact>(by00, plus<T>(by10, s)),
      );
      putWhere(busy, tables.totals + load<u32>(step, 4), plus<T>(others, p));
      putWhere(busy, tables.totals + load<u32>(step), plus<T>(extrinsic, s));
    }
    if (step < tail) {
      const prior = lesser<T>(greater<T>(shrunk<T>(extrinsic, factor), v128.neg<T>(limit)), limit);
      put(inputs + input, plus<T>(get(received + load<u32>(step)), prior));
      if (decides) {
        const total = plus<T>(extrinsic, s);
        putWhere(busy, decided + input, total);
        least = lesser<T>(least, v128.abs<T>(total));
      }
    }

    const both = plus<T>(s, p);
    const zero = either<T, Exact>(plus<T>(b4, both), i32x4.splat(0));
    const one = either<T, Exact>(both, b4);
    b4 = minus<T>(either<T, Exact>(plus<T>(b2, p), plus<T>(b6, s)), zero);
    const five = either<T, Exact>(plus<T>(b2, s), plus<T>(b6, p));
    b2 = minus<T>(either<T, Exact>(plus<T>(b1, s), plus<T>(b5, p)), zero);
    const three = either<T, Exact>(plus<T>(b1, p), plus<T>(b5, s));
    b6 = minus<T>(either<T, Exact>(plus<T>(b3, both), b7), zero);
    b7 = minus<T>(either<T, Exact>(b3, plus<T>(b7, both)), zero);
    b1 = minus<T>(one, zero);
    b3 = minus<T>(three, zero);
    b5 = minus<T>(five, zero);
  }
  return least;
}
