import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Resvg } from "@resvg/resvg-js";
import { simulate } from "hopflow";
import { describe, expect, test } from "vitest";
import { standaloneSvg } from "../../src/node/fonts.js";
import { svgToPdf } from "../../src/node/pdf.js";
import { inWords } from "../../src/report/figure/labels.js";
import { drawingOf } from "../../src/report/figure/marks.js";
import { panelsOf } from "../../src/report/figure/panels.js";
import { pgfplotsSource, tex } from "../../src/report/figure/pgfplots.js";
import { renderSvg } from "../../src/report/figure/render.js";
import { restyle } from "../../src/report/figure/restyle.js";
import { plotSpec } from "../../src/report/figure/spec.js";
import { printLayout } from "../../src/report/figure/style.js";
import { plainText, runsOf } from "../../src/report/rich-text.js";
import { runCommand } from "../support/commands.js";
import { scratch } from "../support/files.js";
import { link } from "../support/graphs.js";

const flowgraph = link({
  params: { snrDb: { default: 4, label: "SNR (dB)" }, gainDb: { default: 0, label: "Relay's gain (dB)" } },
  sweep: { snrDb: [-4, -2, 0, 2, 4], gainDb: [0, 3] },
});
const result = await simulate(flowgraph, { trials: 20, threads: 1 });
const panels = panelsOf([{ result }]);
const labelsOf = (all) => all.flatMap(({ series }) => series.map(({ label }) => label));

describe("a line does not bridge", () => {
  const xsWith = (ber) => {
    const points = result.points.with(2, { ...result.points[2], metrics: ber ? { ber } : {} });
    return drawingOf(panelsOf([{ result: { ...result, points } }])[0]).marks[0].lines.map((line) =>
      line.map(({ x }) => x),
    );
  };

  test.each([
    ["an unreliable point", { value: 0.1, stdError: 0.1, ci95: null, isUnreliable: true }],
    ["a point with no errors", { value: 0, stdError: 0, ci95: [0, 0.1], upperBound: 0.1 }],
    ["a point with no value", undefined],
  ])("%s", (_, ber) => {
    expect(xsWith(ber)).toEqual([
      [-4, -2],
      [2, 4],
    ]);
  });
});

describe("labels", () => {
  test("come from the flowgraph, or else from names put into words", async () => {
    expect(labelsOf(panels)).toEqual(["Relay's gain = 0 dB", "Relay's gain = 3 dB"]);
    const labels = { gainDb: "Variance, $v$" };
    const named = await simulate(
      { ...flowgraph, labels },
      { sweep: { gainDb: [1e-4, 2.5e-3] }, trials: 2, threads: 1 },
    );
    expect(labelsOf(panelsOf([{ result: named }])).map(plainText)).toEqual(["v = 10⁻⁴", "v = 2.5×10⁻³"]);
    expect(["berTheory", "minSnrDb", "ebN0Db", "16qam", "my_name", "k"].map(inWords)).toEqual([
      "BER theory",
      "Min SNR (dB)",
      "Eb/N0 (dB)",
      "16-QAM",
      "my_name",
      "k",
    ]);
  });

  test("set mathematics between dollar signs, and leave prices alone", () => {
    expect(
      runsOf(String.raw`$\sigma_e^2$ dB`).map(({ text, level, isItalic }) => [text, level, isItalic]),
    ).toEqual([
      ["σ", 0, true],
      ["e", -1, true],
      ["2", 1, false],
      [" dB", 0, false],
    ]);
    expect(plainText("$5 and $6, a_b")).toBe("$5 and $6, a_b");
  });

  test("can run no command in LaTeX", () => {
    for (const label of [String.raw`\input{x} 5% #1 ^^5c`, String.raw`$\input{x} \write18$`, "a}\n{b"]) {
      const commands = tex(label).match(/\\[a-z]+/g) ?? [];
      expect(commands.filter((each) => !/^\\(textbackslash|textasciicircum|ensuremath)$/.test(each))).toEqual(
        [],
      );
      expect(
        tex(label)
          .slice(1, -1)
          .replace(/\\[%#{}]|\\[a-z]+\{|\}/g, ""),
      ).not.toMatch(/[%#^{\n]/);
    }
  });
});

test("a simulation and its theory share a colour and an entry of the legend", async () => {
  const curves = [
    { label: "QPSK", metric: "ber" },
    { label: "QPSK", metric: "twice", isTheory: true },
  ];
  const drawn = await simulate(link({ sweep: { snrDb: [0, 2] }, derived: { twice: "=2 * ber" }, curves }), {
    trials: 9,
    threads: 1,
  });
  const { legend, marks } = drawingOf(panelsOf([{ result: drawn }])[0]);
  expect(legend).toEqual([expect.objectContaining({ label: "QPSK", marker: "circle", dash: [] })]);
  expect(marks.map(({ lines, markers }) => [lines.length, markers.length])).toEqual([
    [0, 2],
    [1, 0],
  ]);
});

test("an SVG shows its whole legend on a machine with no fonts", async () => {
  const wide = restyle(panels, { keys: {}, renames: [`1=${"Wm—".repeat(9)}`] });
  const { width, height, pixels } = new Resvg(standaloneSvg(await renderSvg(plotSpec(wide))), {
    font: { loadSystemFonts: false },
  }).render();
  const isInked = (x) =>
    Array.from({ length: height }, (_, y) => pixels[4 * (y * width + x)]).some((red) => red < 128);
  const rightmost = Array.from({ length: width }, (_, x) => x).findLast(isInked);
  expect(width - rightmost).toBeGreaterThan(4);
  expect(width - rightmost).toBeLessThan(40);
});

test("a PDF is 3.5 inches wide, embeds its fonts, and is the same each time", async () => {
  const svg = await renderSvg(plotSpec(panels, printLayout(3.5)));
  const [pdf, again] = [await svgToPdf(svg, 3.5), await svgToPdf(svg, 3.5)].map((bytes) =>
    Buffer.from(bytes).toString("latin1"),
  );
  expect(pdf).toMatch(/\/MediaBox \[0 0 252 /);
  expect(pdf.match(/\/BaseFont \/\S+/g).filter((font) => !/\+Arimo/.test(font))).toEqual([]);
  expect([pdf.includes("/FontFile2"), again === pdf]).toEqual([true, true]);
  expect(() => svgToPdf(svg.replace(">SNR", ">信噪比"))).toThrow(/font has no "信"/);
});

test("pgfplots source holds the points, a guide and the legend", () => {
  const source = pgfplotsSource(
    [{ ...panels[0], guides: [{ y: 0.1, label: "Target" }] }],
    printLayout(3.5),
    3.5,
  );
  expect(source).toContain(`(-4,${Number(result.points[0].metrics.ber.value.toPrecision(7))})`);
  expect(source).toMatch(
    /ymode=log[^]*axis cs:1,0.1[^]*\\addlegendentry\{Relay's gain = 3 dB\}[^]*\{Target\}/,
  );
});

describe("a saved result", () => {
  test("is restyled and overlaid from the command line", async () => {
    const folder = scratch({ "saved.json": result, "paper.csv": "SNR;Paper\n0;0,2\n2;0,1\n" });
    const flags = [
      "--title",
      "New",
      "--y-label",
      "$P_e$",
      "--x-range",
      "-2:3",
      "--y-range",
      "1e-3:",
      "--rename",
      "Relay's gain = 3 dB=G = 3",
      "--hide",
      "1",
    ];
    expect(
      (await runCommand(["plot", "saved.json", "--overlay", "paper.csv", "--out", "a.tex", ...flags], folder))
        .status,
    ).toBe(0);
    const source = readFileSync(join(folder, "a.tex"), "utf8");
    expect(source).toMatch(/title=\{New\}[^]*xmin=-2, xmax=3[^]*ymin=0.001[^]*\{\(0,0.2\) \(2,0.1\)\}/);
    expect(source.match(/(?<=addlegendentry\{).*(?=\})/g)).toEqual(["G = 3", "Paper"]);
  });

  test.each([
    [{ renames: ["DF=x"] }, /the legend has no "DF"/],
    [{ panel: 2 }, /no panel 2: the figure has 1 panel/],
    [{ keys: { xMin: 9 } }, /from 9 down to 4/],
    [{ keys: { yMin: 0 } }, /logarithmic/],
  ])("refuses %j", (restyling, message) => {
    expect(() => restyle(panels, { keys: {}, ...restyling })).toThrow(message);
  });
});
