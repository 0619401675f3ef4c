// What must hold of every flowgraph and block that ships.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { composites } from "../../blocks/index.generated.js";
import { Workspace } from "../../src/dsp/runtime/workspace.js";
import { JobRunner } from "../../src/engine/job.js";
import { compilePoint } from "../../src/experiment/design/study.js";
import { PointModel } from "../../src/experiment/execution/point-model.js";
import { Simulator } from "../../src/engine/simulator.js";
import { library } from "../../src/library.js";
import { shippedFlowgraphs } from "../../src/node/package.js";
import { unknownPaths } from "../../src/report/network-diagram.js";
import { schemaErrors } from "../support/schemas.js";
import { studiesOf } from "../support/shipped.js";
import { VERSION } from "../../src/version.js";

const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));
const workspace = new Workspace();
const runner = new JobRunner(library);

/** Experiments share many of their points. */
function isNew(plan, seen) {
  const text = JSON.stringify(plan);
  return !seen.has(text) && Boolean(seen.add(text));
}

describe.each([...shippedFlowgraphs()])("%s", (_, file) => {
  test("is valid, for hopflow and for an editor", () => {
    // Loading throws every fault that `validate` would list.
    expect(unknownPaths(studiesOf(file)[0].flowgraph)).toEqual([]);
    expect(schemaErrors("flowgraph", readJson(file))).toEqual([]);
  });

  test("earns no warning on any curve, at either end of its sweep", () => {
    const audited = new Set();
    for (const study of studiesOf(file)) {
      const ends = study.design.curves.flatMap((_, curve) => {
        const points = study.points.filter(({ curves }) => curves.includes(curve));
        return [points[0], points.at(-1)];
      });
      for (const spec of new Set(ends)) {
        const model = new PointModel(study, spec);
        const audit = isNew(model.compiled.plan, audited) ? model.audit() : undefined;
        audit?.runWith(runner);
        expect(model.remarks(audit?.warnings).warnings, spec.name).toBeUndefined();
      }
    }
  });

  test("gives a trial the same values alone as in any lane of a batch", () => {
    const compared = new Set();
    for (const { design, points } of studiesOf(file)) {
      const { plan } = compilePoint(design, points[0]).compiled;
      // A stream takes its trials one at a time.
      if (plan.nodes.some(({ type }) => library.block(type).stream) || !isNew(plan, compared)) continue;
      const valuesOf = (trials, firsts) => {
        const simulator = new Simulator(plan, library, workspace, { seed: 1, trials });
        return firsts.flatMap((first) => {
          simulator.run(first);
          return [...simulator.records];
        });
      };
      const batched = valuesOf(8, [11, 3]);
      expect(batched.slice(batched.length / 2)).toEqual(valuesOf(1, [3, 4, 5, 6, 7, 8, 9, 10]));
    }
  });
});

test.each(composites)("the composite $type meets the published schema", (composite) => {
  expect(schemaErrors("composite", composite)).toEqual([]);
});

test.each([
  [{ type: "modem.map", modulation: "17qam" }],
  [{ type: "modem.map" }],
  [{ type: "ofdm.cpInsert", length: -1 }],
  [{ type: "link.ofdm", noiseVariance: 1, tap: 4 }],
  [{ type: "modem.mapp" }],
])("the published schema refuses %j", (block) => {
  expect(schemaErrors("flowgraph", { blocks: { block } })).not.toEqual([]);
});

test("results carry the package's version", () => {
  expect(VERSION).toBe(readJson("package.json").version);
  expect(readFileSync("CITATION.cff", "utf8")).toContain(`\nversion: ${VERSION}\n`);
});
