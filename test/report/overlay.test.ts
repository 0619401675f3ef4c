import { expect, test } from "vitest";
import { readOverlay } from "../../src/report/figure/overlay.js";

const read = (text) =>
  readOverlay({ file: "a.csv", text }, "a", "SNR (dB)").map(({ label, samples }) => [
    label,
    samples.map(({ x, value }) => [x, value]),
  ]);

const BOTH = [
  [
    "AF",
    [
      [-2, 0.15],
      [2.5, 0.002],
    ],
  ],
  ["DF", [[-2, 0.1]]],
];

test.each([
  ["commas", "SNR,AF,DF\n-2,0.15,0.1\n2.5,2e-3,\n"],
  ["semicolons and decimal commas", "SNR;AF;DF\r\n-2;0,15;0,1\r\n2,5;2,00E-03;\r\n"],
  ["quoted decimal commas", 'SNR,AF,DF\n-2,"0,15","0,1"\n"2,5","0,002",NaN\n'],
  ["tabs, a mark and a true minus", "\ufeffSNR\tAF\tDF\r−2\t0.15\t0.1\r2.5\t2×10^-3\t#N/A"],
  [
    "a title, empty rows and columns, and a footnote",
    "sep=,\nFig. 5,,,\n,,,\n,SNR,AF,DF\n,-2,15%,10%\n,,,\n,2.5,0.2%,\nRead off the paper,,,\n",
  ],
  ["spaces and comments", "# from MATLAB\nSNR  AF  DF\n  -2.0e+00   1.5e-01  1e-1\n   2.5   2e-3 NaN\n"],
  [
    "a row of units, a column of remarks, and x last",
    "AF,DF,SNR (dB),\n-,-,dB,\n0.15,0.1,-2,checked\n0.002,,2.5,\n",
  ],
  ["pandas' index", ",SNR,AF,DF\n0,-2,0.15,0.1\n1,2.5,0.002,\n"],
  ["a column of names", "curve,SNR,BER\nAF,-2,0.15\nDF,-2,0.1\nAF,2.5,0.002\n"],
  ["WebPlotDigitizer's pairs", "AF,,DF,\nX,Y,X,Y\n-2,0.15,-2,0.1\n2.5,0.002,,\n"],
])("reads %s", (_, text) => {
  expect(read(text)).toEqual(BOTH);
});

test("names a curve that has no heading after its file", () => {
  expect(read("1, 0.5\n2, 0.25")).toEqual([
    [
      "a",
      [
        [1, 0.5],
        [2, 0.25],
      ],
    ],
  ]);
});

test.each([
  ["x,y\n1,2\n3 dB,4\n", /a.csv, line 3, column 1: "3 dB" is not a number/],
  ["x,y,z\n#DIV/0!,2,3\n3,4,5\n", /line 2, column 1: "#DIV\/0!" is not a number/],
  ["x,y\n1,2\n,4\n", /line 3, column 1: "" is not a number/],
  ["x,y\n1 dB,2\n3,4\n", /line 2, column 1: "1 dB" is not a number/],
  ["x,y\n1,0.5\n2,0,25\n3,0.1\n", /line 3 has more cells than the heading/],
  ["x;y\n1,000;2\n", /the comma in "1,000" may part thousands or decimals/],
  ["x,y\n", /no row has two numbers/],
  ["1,2\n".repeat(10_001), /limit of 10,000 points/],
])("refuses case %#", (text, message) => {
  expect(() => read(text)).toThrow(message);
});
