import { Ajv } from "ajv";
import { expect, test } from "vitest";
import { checkValue, valueSchema } from "../../src/graph/format/values.js";

const NUMBERS = [-1, 0, 0.5, 1, 2, 3, NaN, Infinity, -Infinity];
const LIMITS = ["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum", "multipleOf"];

test("a value is accepted just when its published schema accepts it", () => {
  const ajv = new Ajv({ strict: false, strictNumbers: true });
  const singles = ["number", "integer"].flatMap((type) =>
    [{}, { enum: [1, 3] }, ...LIMITS.map((limit) => ({ [limit]: 2 }))].map((rest) => ({ type, ...rest })),
  );
  const lists = [[], ...NUMBERS.map((value) => [value]), ...NUMBERS.map((value) => [1, value])];
  const cases = [
    ...singles.map((spec) => [spec, [...NUMBERS, true, null, "text", [1, 2]]]),
    ...singles.map((items) => [{ type: "array", items, minItems: 2 }, lists]),
    ...singles.map((spec) => [{ ...spec, orList: true }, [...NUMBERS, ...lists]]),
  ];
  for (const [spec, values] of cases) {
    const fitsSchema = ajv.compile(valueSchema(spec));
    for (const value of values) {
      const check = () => checkValue("x", spec, value);
      if (fitsSchema(value)) expect(check()).toEqual(value);
      else expect(check, JSON.stringify([spec, value])).toThrow("x must be");
    }
  }
});
