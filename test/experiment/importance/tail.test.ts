import { expect, test } from "vitest";
import { TAIL_LENGTH } from "../../../src/engine/tail.js";
import { Tally } from "../../../src/engine/tally.js";
import { paretoShape } from "../../../src/experiment/importance/pareto.js";
import { range, testRandom } from "../../support/maths.js";

test.each([-0.4, 0.3, 0.7, 1.5])("a Pareto shape of %d is found", (shape) => {
  const { uniform } = testRandom();
  const values = range(4000).map(() => (uniform() ** -shape - 1) / shape);
  const stdError = (1 + shape) / Math.sqrt(4000);
  expect(Math.abs(paretoShape(values.sort((a, b) => b - a)) - shape)).toBeLessThan(4.5 * stdError);
});

test("a tally keeps the largest magnitudes, however its trials are shared out", () => {
  const { uniform } = testRandom();
  const values = Float64Array.from(range(1000), () => uniform() - 0.6);
  const whole = new Tally(1, [], 0, 1);
  for (const end of [37, 600, 1000]) {
    const part = new Tally(1, [], whole.end, 1);
    while (part.end < end) part.add(values, part.end);
    whole.append(part.toData());
  }
  expect(whole.moments().largest).toEqual(values.map(Math.abs).sort().reverse().slice(0, TAIL_LENGTH));
});
