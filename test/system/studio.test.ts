// The built studio, in Chromium.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { launchChromium } from "../../scripts/drive-studio.js";
import { shippedFlowgraphs } from "../../src/node/package.js";
import { hopflow, scratch } from "../support/files.js";
import { LINK, StudioPage, eventually, numbersOf, openLinkIn } from "../support/studio.js";

let browser;
beforeAll(async () => void (browser = await launchChromium()), 120_000);
afterAll(() => browser.close(), 120_000);

const openLink = (...args) => openLinkIn(browser, ...args);

test("a relay link drawn on an empty canvas gives the command line's numbers", async () => {
  const folder = scratch();
  const studio = await StudioPage.open(browser, folder);
  const { page } = studio;
  await page.getByRole("link", { name: "New flowgraph" }).click();

  await studio.place("source.bits", 80, 60);
  await studio.fill("count", "=2 * 64");
  await studio.place("modem.map", 80, 220);
  await page.getByLabel("modulation").selectOption("qpsk");
  for (const [id, [x, y]] of Object.entries({
    firstHop: [250, 160],
    secondHop: [610, 160],
    direct: [250, 360],
  })) {
    await studio.place("link.ofdm", x, y);
    await studio.fill("id", id);
    await studio.fill("taps", "4");
  }
  await studio.place("relay.af", 460, 160);
  await studio.place("combine.mrc", 480, 440);
  await studio.place("modem.decide", 630, 440);
  await page.getByLabel("modulation").selectOption("qpsk");
  await studio.place("sink.ber", 820, 60);

  await studio.connect("map", "ber.received");
  await eventually(() => page.getByRole("alert").innerText()).toMatch(
    /ber\.received wants bits, but map\.out gives complex values\s+put modem\.decide between them/,
  );
  await studio.button("Remove the wire").click();
  await page.getByRole("alert").waitFor({ state: "detached" });

  const chains = [
    "bits map firstHop af secondHop mrc decide ber.received",
    "map direct mrc",
    "bits ber.sent",
  ];
  for (const chain of chains.map((each) => each.split(" "))) {
    for (let i = 1; i < chain.length; i++) await studio.connect(chain[i - 1], chain[i]);
  }
  await eventually(() => studio.box("decide").locator(".port-label").allInnerTexts()).toEqual(["64", "128"]);

  await studio.tab("Sweep and stop").click();
  await studio.fill("snrDb", "0:5:10");
  await studio.fill("precision", "0.2");
  await studio.fill("Seed", "7");
  const result = await studio.run();
  await studio.saveAs("relay");

  expect(JSON.parse(readFileSync(join(folder, "relay.json"), "utf8")).connections).toEqual(
    chains.map((chain) => chain.replaceAll(" ", " -> ")),
  );
  const printed = JSON.parse(hopflow("run relay.json --seed 7 --json --out results", folder).stdout);
  expect(printed.points.map(({ params }) => params.snrDb)).toEqual([0, 5, 10]);
  expect(numbersOf(result)).toEqual(numbersOf(printed));
  expect(String(await studio.download("SVG"))).toBe(readFileSync(join(folder, "results/relay.svg"), "utf8"));
  expect((await studio.download("PNG")).toString("latin1", 1, 4)).toBe("PNG");
  const csv = String(await studio.download("CSV"));
  expect([csv[0], csv.match(/,ber,/g).length]).toEqual(["\ufeff", 3]);
});

test("edits on the canvas and in the JSON view keep in step, and keep the author's text", async () => {
  const { studio, page, read } = await openLink();
  const json = page.getByRole("textbox", { name: "JSON" });
  await studio.box("link").click();
  await studio.fill("taps", "8");
  await studio.tab("JSON").click();
  expect(await json.innerText()).toContain('"taps": 8,');
  await page.keyboard.press("Control+s");
  await eventually(read).toBe(LINK.replace('"taps": 4', '"taps": 8'));

  await json.getByText("128").dblclick();
  await page.keyboard.type("512,,");
  await eventually(() => page.getByRole("alert").innerText()).toMatch(/cannot be drawn/);
  await page.keyboard.press("Backspace");
  await page.keyboard.press("Backspace");
  await eventually(() => studio.box("map").locator(".port-label").allInnerTexts()).toEqual(["512", "256"]);

  await studio.box("map").click();
  await page.keyboard.down("Control");
  await studio.box("link").click();
  await page.keyboard.up("Control");
  await page.keyboard.press("Control+c");
  await page.keyboard.press("Control+v");
  await studio.wire("map2 → link2").waitFor({ state: "attached" });
  await page.keyboard.press("Delete");
  await studio.box("map2").waitFor({ state: "detached" });
  await page.keyboard.press("Control+z");
  await studio.box("map2").waitFor();
  await studio.button("Redo").click();
  await studio.button("Arrange").click();
  await studio.button("Save").click();
  await eventually(read).toBe(LINK.replace('"taps": 4', '"taps": 8').replace("128", "512"));
});

test("a file that changed on disk is overwritten only with leave, and leaving unsaved warns", async () => {
  const { studio, page, folder, read } = await openLink();
  await studio.tab("Sweep and stop").click();
  await studio.fill("title", "Mine");
  const theirs = LINK.replace("A link", "Theirs");
  writeFileSync(join(folder, "link.json"), theirs);
  await studio.button("Save").click();
  expect(await page.getByRole("dialog").innerText()).toContain("link.json has changed on disk");
  await studio.button("Cancel").click();
  expect(read()).toBe(theirs);

  const warnings = [];
  page.on("dialog", (dialog) => warnings.push(dialog.type()) && dialog.dismiss());
  await page.getByRole("link", { name: "hopflow" }).click({ noWaitAfter: true });
  await eventually(() => warnings).toEqual(["beforeunload"]);

  await studio.button("Save").click();
  await studio.button("Overwrite").click();
  await eventually(() => studio.status("File")).toBe("saved");
  expect(read()).toBe(LINK.replace("A link", "Mine"));
  await page.getByRole("link", { name: "hopflow" }).click();
  await page.getByRole("link", { name: /Mine/ }).waitFor();
  expect(warnings).toHaveLength(1);
});

test("a run grows live, leaves the page free, and stops", async () => {
  const { studio, page } = await openLink(LINK.replace('"maxTrials": 200', '"maxSeconds": 3600'));
  const trials = async () => Number((await page.getByRole("cell").nth(1).innerText()).replaceAll(",", ""));
  const figure = () => page.locator(".figure svg").innerHTML();
  await studio.button("Run").click();
  const [firstTrials, firstFigure] = [await trials(), await figure()];
  await eventually(trials).toBeGreaterThan(firstTrials);
  await eventually(figure).not.toBe(firstFigure);

  await studio.fill("snrDb", "20");
  await page.getByText("These results are of an earlier flowgraph").waitFor();
  await studio.button("Stop").click();
  expect(await studio.status("Run")).toBe("Stopped: 0 of 1 point");
  const { isComplete, points } = JSON.parse(await studio.download("JSON"));
  expect([isComplete, points[0].params.snrDb, points[0].trials]).toEqual([false, 10, await trials()]);
  // The checker and the plotter stay.
  await eventually(() => page.workers().length).toBe(2);
});

test("the gallery opens a flowgraph whose composites, copies and wires can be looked into", async () => {
  const folder = scratch();
  const studio = await StudioPage.open(browser, folder);
  const { page } = studio;
  await eventually(() => page.locator(".card").count()).toBe(shippedFlowgraphs().size);
  await page.getByRole("link", { name: "basics/af-relay.json" }).click();
  await page.getByLabel("Experiment").selectOption("diversity");
  await page.getByLabel("Shown at").selectOption("relays = 3, snrDb = 20");
  await eventually(() => studio.box("relay").locator(".stack .copies").innerText()).toBe("×3");

  await studio.clickWire("mrc → decide");
  await eventually(() => page.getByRole("figure").textContent()).toMatch(/In-phase.*Quadrature/);
  await studio.box("firstHop").dblclick();
  expect(await page.getByRole("navigation", { name: "Composites" }).innerText()).toMatch(/firstHop\[0\]/);
  await studio.clickWire("sum → awgn");
  await page.getByLabel("spectrum").check();
  await eventually(() => page.getByRole("figure").textContent()).toMatch(
    /Power \(dB\).*firstHop\[0\]\/.*\.out/,
  );

  await studio.saveAs("copy.json");
  expect(readFileSync(join(folder, "copy.json"))).toEqual(readFileSync("flowgraphs/basics/af-relay.json"));
});

test("a composite's file is edited in place, and data files are read", async () => {
  const part = {
    inputs: { in: {} },
    outputs: { out: {} },
    blocks: { encode: { type: "fec.ldpcEncode", alist: "../code.alist" } },
    connections: ["in -> encode -> out"],
  };
  const flowgraph = {
    blocks: { bits: { type: "source.bits", count: 2 }, code: { type: "parts/code.json" } },
    connections: ["bits -> code"],
  };
  const parityCheck = "3 1\n1 3\n1 1 1\n3\n1\n1\n1\n1 2 3\n";
  const { studio, read } = await openLink(flowgraph, { "parts/code.json": part, "code.alist": parityCheck });
  expect(await studio.box("code").locator(".port-label").allInnerTexts()).toEqual(["2", "3"]);

  const before = read("parts/code.json");
  await studio.box("code").dblclick();
  await studio.box("encode").click();
  await studio.fill("id", "parity");
  await studio.button("Save").click();
  await eventually(() => read("parts/code.json")).toBe(before.replace(/\bencode\b/g, "parity"));
});

test("users' text stays text", async () => {
  const markup = "<img src=x onerror=alert(1)><b>&amp;</b>";
  const { studio, page } = await openLink(LINK.replace("A link", markup));
  const injected = page.locator('img[src="x"]');
  await studio.run();
  await eventually(() => page.getByRole("figure").textContent()).toContain(markup);
  expect(await page.getByRole("heading", { name: markup }).count()).toBe(1);
  expect(await injected.count()).toBe(0);

  await page.goto(studio.url);
  await page.getByRole("heading", { name: markup }).waitFor();
  expect(await injected.count()).toBe(0);
});

test("notes on a file's encoding and on a range show among the problems, and at a run", async () => {
  const text = LINK.replace("hand", "Müller").replace('"stop"', '"sweep": { "snrDb": [3] },\n  "stop"');
  const studio = await StudioPage.open(
    browser,
    scratch({ "link.json": Buffer.from(text, "latin1") }),
    "link.json",
  );
  await studio.tab("Sweep and stop").click();
  await studio.fill("snrDb", "0:30:5");
  await studio.tab("Problems").click();
  const notes = /Windows-1252[^]*did you mean 0:5:30/;
  await eventually(() => studio.page.getByRole("list", { name: "Problems" }).innerText()).toMatch(notes);
  await studio.page.keyboard.press("Control+Enter");
  expect(await studio.page.getByRole("alert").innerText()).toMatch(notes);
});
