// The LTE turbo decoder in plain float64, straight from its definition.
import { llrOf, logSum } from "./convolutional.js";
import { range } from "./maths.js";

const BRANCHES = range(16).map((i) => {
  const [x, s1, s2, s3] = [i >> 3, (i >> 2) & 1, (i >> 1) & 1, i & 1];
  const a = x ^ s2 ^ s3;
  return { from: i & 7, to: 4 * a + 2 * s1 + s2, x, z: a ^ s1 ^ s3 };
});

/** For each step, the a-posteriori LLRs of its input and its parity. */
function constituent(inputs, parities, method) {
  const gainOf = ({ x, z }, t) => -x * inputs[t] - z * parities[t];
  const sweep = (steps, from, to) => {
    const gains = [range(8).map((state) => (state === 0 ? 0 : -Infinity))];
    for (const t of steps) {
      const into = (state) => BRANCHES.filter((branch) => branch[to] === state);
      gains.push(
        range(8).map((state) =>
          logSum(
            into(state).map((branch) => gains.at(-1)[branch[from]] + gainOf(branch, t)),
            method,
          ),
        ),
      );
    }
    return gains;
  };
  const steps = range(inputs.length);
  const [forward, backward] = [sweep(steps, "from", "to"), sweep(steps.toReversed(), "to", "from").reverse()];
  return steps.map((t) => {
    const paths = BRANCHES.map((branch) => ({
      ...branch,
      gain: forward[t][branch.from] + gainOf(branch, t) + backward[t + 1][branch.to],
    }));
    return [llrOf(paths, ({ x }) => x, method), llrOf(paths, ({ z }) => z, method)];
  });
}

export function decodeTurbo(llrs, [f1, f2], { method, factor = 0.75, iterations, stopAt = 20 }) {
  const k = (llrs.length - 12) / 3;
  const orders = [range(k), range(k).map((i) => (f1 * i + f2 * i * i) % k)];
  const [priors, code] = [new Array(k).fill(0), [...llrs]];
  const info = () => range(k).map((i) => code[3 * i]);
  for (let iteration = 0; iteration < iterations; iteration++) {
    orders.forEach((order, second) => {
      const tail = range(3).map((t) => [0, 1].map((part) => 3 * k + 6 * second + 2 * t + part));
      const places = [...order.map((bit, t) => [3 * bit, 3 * t + 1 + second]), ...tail];
      const inputs = places.map(([x], t) => llrs[x] + (priors[order[t]] ?? 0));
      constituent(
        inputs,
        places.map(([, z]) => llrs[z]),
        method,
      ).forEach(([total, parity], t) => {
        [code[places[t][0]], code[places[t][1]]] = [total, parity];
        if (t < k) priors[order[t]] = (method === "exact" ? 1 : factor) * (total - inputs[t]);
      });
    });
    if (info().every((llr) => Math.abs(llr) >= stopAt)) break;
  }
  return { info: info(), code };
}
