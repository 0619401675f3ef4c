import { simulate } from "hopflow";
import { expect, test } from "vitest";
import { crossingRows } from "../../src/report/figure/crossing.js";
import { resultCsv } from "../../src/report/csv.js";
import { diagramDot } from "../../src/report/diagram.js";
import { diagramSvg } from "../../src/report/diagram-svg.js";
import { reportHtml } from "../../src/report/html.js";
import { probeNpy } from "../../src/report/npy.js";
import { plotSpec } from "../../src/report/figure/spec.js";
import { stylesOf } from "../../src/report/figure/style.js";
import { renderSvg } from "../../src/report/figure/render.js";
import { panelsOf } from "../../src/report/figure/panels.js";
import { link } from "../support/graphs.js";
import { range } from "../support/maths.js";
import { schemaErrors } from "../support/schemas.js";

const HOSTILE = `<script>alert("x")</script>`;
const hostile = link({
  title: HOSTILE,
  sweep: { snrDb: [-2, 4, 30] },
  curves: [{ label: "=cmd()" }, { label: HOSTILE, metric: "ber" }],
});
const result = await simulate(hostile, { trials: 100, threads: 1 });

test("a result meets its published schema", () => {
  expect(schemaErrors("result", JSON.parse(JSON.stringify(result)))).toEqual([]);
  expect(schemaErrors("result", { ...result, points: [{}] })).not.toEqual([]);
});

test("users' text stays text in SVG, DOT, HTML and CSV", async () => {
  const diagram = {
    title: HOSTILE,
    boxes: [{ id: "a", name: "a", type: HOSTILE, kind: "block" }],
    arrows: [],
  };
  const plotSvg = await renderSvg(plotSpec(panelsOf([{ result }])));
  const html = reportHtml(result, {
    plotSvg,
    diagramSvg: diagramSvg(diagram),
    crossings: [],
    resultFile: HOSTILE,
  });
  expect(plotSvg).toContain("&lt;script&gt;");
  expect(html).not.toContain("<script");
  expect(diagramDot(diagram)).toContain(String.raw`label="<script>alert(\"x\")</script>"`);
  expect(resultCsv({ ...result, curves: [result.curves[0], {}] }).split("\n")[1]).toMatch(
    /^-2,flowgraph,'=cmd\(\),ber,,0\.\d+,/,
  );
});

test("the CSV starts with UTF-8's byte-order mark, and then its first heading", () => {
  expect(Buffer.from(resultCsv(result)).toString("latin1")).toMatch(/^\xef\xbb\xbfsnrDb,flowgraph,/);
});

test("the plot has powers of ten, and marks a point with no errors as a bound", async () => {
  const svg = await renderSvg(plotSpec(panelsOf([{ result }])));
  expect(svg).toMatch(/>10<tspan[^>]*>−1</);
  expect(svg).toContain("No errors: 95% upper bound");
  expect(svg).toContain(">SNR (dB)<");
});

test("a panel draws only the points that its where picks", async () => {
  const split = (where) =>
    link({ params: { tag: 0 }, sweep: { snrDb: [0, 2], tag: [1, 2] }, plot: [{ where }, {}] });
  const found = await simulate(split({ tag: 2 }), { trials: 2, threads: 1 });
  const labels = panelsOf([{ result: found }]).map(({ series }) => series.map(({ label }) => label));
  expect(labels).toEqual([["BER"], ["Tag = 1", "Tag = 2"]]);
  await expect(simulate(split({ tog: 2 }))).rejects.toThrow(/no parameter "tog"/);
});

test("curves differ without their colours, and theory is a bare line", () => {
  const series = range(12).map((i) => ({ family: String(i), isTheory: i === 11, samples: [] }));
  const styles = stylesOf(series);
  expect(new Set(styles.map(({ marker, dash }) => `${marker} ${dash}`)).size).toBe(12);
  expect(styles[11].marker).toBeUndefined();
});

test("crossings are interpolated on the log axis, with gaps to the first curve", () => {
  const line = (label, shift, spread) => ({
    label,
    samples: [0, 10, 20]
      .map((x) => 10 ** (-(x - shift) / 5))
      .map((value, i) => ({ x: 10 * i, value, ci95: [value / spread, value * spread] })),
  });
  const panel = {
    xLabel: "SNR (dB)",
    yLabel: "BER",
    yScale: "log",
    series: [line("a", 0, 10 ** 0.1), line("b", 2.5, 1), line("c", 9, 1)],
  };
  expect(crossingRows(panel, 1e-3).slice(1)).toEqual([
    ["a", "15.00", "14.50 to 15.50", "", ""],
    ["b", "17.50", "17.50 to 17.50", "+2.50", "+2.00 to +3.00"],
    ["c", "not reached", "", "", ""],
  ]);
});

test("a probe's .npy has NumPy's header and interleaved values", () => {
  const frame = {
    type: { element: "complex", shape: [2] },
    planes: [Float32Array.of(1, 2), Float32Array.of(3, 4)],
  };
  const file = probeNpy([frame]);
  const header = "\x93NUMPY\x01\x00\x76\x00{'descr': '<c8', 'fortran_order': False, 'shape': (1, 2,), }";
  expect(Buffer.from(file.slice(0, 128)).toString("latin1")).toBe(`${header.padEnd(127)}\n`);
  expect([...new Float32Array(file.buffer, 128)]).toEqual([1, 3, 2, 4]);
});

test("normalise scales a curve, its intervals and its bounds by its peak", () => {
  const [peak, next, none] = result.points.map(({ metrics }) => metrics.ber);
  const [{ series }] = panelsOf([{ result: { ...result, plots: [{ normalise: true }] } }]);
  expect(series[0].samples).toMatchObject([
    { value: 1 },
    { value: next.value / peak.value, ci95: next.ci95.map((end) => end / peak.value) },
    { value: 0, upperBound: none.upperBound / peak.value },
  ]);
});

test("a figure drawn twice is the same file", async () => {
  const draw = () => renderSvg(plotSpec(panelsOf([{ result }])));
  const first = await draw();
  expect(first).toContain('clip-path="url(#clip1)"');
  expect(await draw()).toBe(first);
});
