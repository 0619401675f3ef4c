import { runBlock } from "hopflow/testing";
import { expect, test } from "vitest";
import { CODES } from "../../support/convolutional.js";
import { testRandom } from "../../support/maths.js";

const run = (type, params, values) => runBlock(type, { params, inputs: { in: values } });

test.each([
  ["fec.convEncode", "fec.bcjr", CODES.at(-1), { method: "max-log" }, 16],
  [
    "fec.ldpcEncode",
    "fec.ldpcDecode",
    { matrix: "peg-512-256" },
    { iterations: 2, schedule: "layered" },
    256,
  ],
  [
    "fec.ldpcEncode",
    "fec.ldpcDecode",
    { baseMatrix: [[1, 2, 0]], lifting: 4 },
    { algorithm: "min-sum", factor: 0.5 },
    8,
  ],
])("fec.encode and fec.decode act as %s and %s with %j", (encoder, decoder, code, decoding, k) => {
  const random = testRandom();
  const bits = random.bits(k);
  const { out } = run(encoder, code, bits);
  expect(run("fec.encode", code, bits).out).toEqual(out);
  const [params, llrs] = [{ ...code, ...decoding }, random.normals(out.length)];
  const { info, code: word } = run(decoder, params, llrs);
  expect(run("fec.decode", params, llrs)).toEqual({ info, code: word });
});

test.each([
  [{}, /give either generators, or one of/],
  [{ generators: [5, 7], matrix: "peg-512-256" }, /give either generators, or one of/],
  [{ puncture: [[1]], matrix: "peg-512-256" }, /puncture needs generators/],
])("both refuse %j", (params, message) => {
  for (const type of ["fec.encode", "fec.decode"]) expect(() => run(type, params, [0, 1])).toThrow(message);
});
