// The studio in a day's work, in Chromium, on a laptop's screen.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { launchChromium } from "../../scripts/drive-studio.js";
import { hopflow, scratch } from "../support/files.js";
import { npyArray, pack } from "../support/recordings.js";
import { LINK, StudioPage, eventually, numbersOf, openLinkIn } from "../support/studio.js";

let browser;
beforeAll(async () => void (browser = await launchChromium()), 120_000);
afterAll(() => browser.close(), 120_000);

const openLink = (...args) => openLinkIn(browser, ...args);
const SWEPT = LINK.replace('"stop"', '"sweep": { "snrDb": [0, 10, 20] },\n  "stop"');
const printedBy = (folder, flags = "") => JSON.parse(hopflow(`run link.json --json${flags}`, folder).stdout);
const figureText = (page) => page.getByRole("figure").first().textContent();

test("runs outlast the page, overlay each other, restyle at once and show their values", async () => {
  const { studio, page } = await openLink(SWEPT);
  const first = await studio.run();
  await studio.fill("Seed", "2");
  await studio.button("Run").click();
  await eventually(async () => JSON.parse(await studio.download("JSON"))).toMatchObject({
    isComplete: true,
    request: { seed: 2 },
  });
  const second = JSON.parse(await studio.download("JSON"));

  page.on("dialog", (dialog) => dialog.accept());
  await page.locator('.figure[aria-busy="false"]').waitFor();
  await page.getByRole("link", { name: "hopflow" }).click();
  await page
    .getByRole("link", { name: /A link/ })
    .first()
    .click();
  await studio.button("JSON").waitFor();
  await page.reload();
  expect(JSON.parse(await studio.download("JSON"))).toEqual(second);
  expect((await studio.download("MAT")).toString("latin1", 0, 10)).toBe("MATLAB 5.0");

  await page.locator('.figure path[aria-label*="at 10:"]').hover();
  const shown = Number(/: (\S+) \[/.exec(await page.getByRole("tooltip").innerText())[1]);
  expect(shown / second.points[1].metrics.ber.value).toBeCloseTo(1, 2);

  await studio.tab("Plot").click();
  await page.getByLabel("Overlay run 1").check();
  await page.getByLabel("yLabel").fill("My own axis");
  await eventually(() => figureText(page)).toMatch(/My own axis.*Run 2.*Run 1/);
  await page.getByLabel("Label of run 1").fill("Before");
  await page.keyboard.press("Enter");
  await studio.button("Open").click();
  expect(JSON.parse(await studio.download("JSON"))).toEqual(first);
  await page.getByLabel("Overlay run 2").check();
  await eventually(() => figureText(page)).toMatch(/Before.*Run 2/);

  const widths = () =>
    page.locator(".numbers").evaluate(({ clientWidth, scrollWidth }) => [clientWidth, scrollWidth]);
  const [before] = await widths();
  await page.locator(".grip").hover();
  await page.mouse.down();
  await page.mouse.move(600, 100);
  await page.mouse.up();
  expect(await widths()).toEqual([before, before]);
});

test("a long run shows every point and the time left before it finishes one, and leaving it asks first", async () => {
  const { studio, page } = await openLink(SWEPT.replace('"maxTrials": 200', '"maxTrials": 1e9'));
  await studio.button("Run").click();
  await eventually(() => page.getByRole("row").count()).toBe(4);
  expect(await studio.status("Run")).toMatch(/^Running: 0 of 3 points, about [\d.]+ (min|h) left$/);
  const asked = [];
  page.on("dialog", (dialog) => asked.push(dialog.type()) && dialog.dismiss());
  await page.getByRole("link", { name: "hopflow" }).click({ noWaitAfter: true });
  await eventually(() => asked).toEqual(["beforeunload"]);
});

test("forms show the values in force, and what a block still needs", async () => {
  const studio = await StudioPage.open(browser, scratch(), "dqf/link");
  const { page } = studio;
  await page.getByLabel("Experiment").selectOption("conv-protocols");
  await eventually(() => page.getByLabel("code", { exact: true }).first().inputValue()).toBe("conv");

  await page.goto(`${studio.url}?file=@hopflow/sfbc/link.json`);
  const { params } = JSON.parse(readFileSync("flowgraphs/sfbc/parts/network.json", "utf8"));
  expect(await page.getByLabel("subcarriers", { exact: true }).getAttribute("placeholder")).toBe(
    String(params.subcarriers.default),
  );

  await studio.place("link.ofdm", 60, 60);
  const placeholder = (name) => page.getByLabel(name, { exact: true }).getAttribute("placeholder");
  expect([await placeholder("taps"), await placeholder("powers")]).toEqual([
    "required, or powers",
    "required, or taps",
  ]);
  await studio.fill("taps", "4");
  expect(await placeholder("powers")).toBe("optional");

  await studio.box("ofdm").click();
  await page.keyboard.press("/");
  await page.locator(".palette input:focus").waitFor();
  await page.keyboard.type("mrc");
  expect(await page.getByLabel("Search blocks").inputValue()).toBe("mrc");
  await page.keyboard.press("Control+s");
  await page.locator("dialog input:focus").waitFor();
  await page.keyboard.type("mine");
  expect(await page.getByLabel("File name").inputValue()).toBe("mine");
});

test("blocks are spliced, bypassed, disabled and grouped, and the file gives the same numbers", async () => {
  const { studio, page, folder, read } = await openLink();
  const plain = numbersOf(printedBy(folder));
  const canvas = await page.locator(".canvas").boundingBox();
  const { x, y } = await studio.middleOf("link → decide");
  await studio.place("link.awgn", x - canvas.x, y - canvas.y);
  await studio.wire("awgn → decide").waitFor({ state: "attached" });
  await studio.box("awgn").click();
  await page.keyboard.press("b");
  await studio.place("relay.af", 60, 40);
  expect(numbersOf(await studio.run())).toEqual(plain);

  await studio.button("Arrange").click();
  await studio.box("awgn").click({ button: "right" });
  await page.getByRole("menuitem", { name: "Disable" }).click();
  await studio.connect("link", "decide");
  await studio.connect("map", "decide");
  await studio.wire("link → decide").waitFor({ state: "detached" });
  await page.keyboard.press("Control+z");

  await studio.box("map").click();
  await studio.box("link").click({ modifiers: ["Control"] });
  await page.keyboard.press("c");
  await studio.wire("part → decide").waitFor({ state: "attached" });
  await studio.button("Save").click();
  await eventually(read).toMatch(/"link.awgn".*"disabled": true[^]*"composites"/);
  expect(numbersOf(printedBy(folder))).toEqual(plain);
});

test("a pasted block comes into view, and a block on the canvas is spliced by dragging", async () => {
  const { studio, page } = await openLink();
  await studio.box("link").click();
  await page.keyboard.press("Control+c");
  for (let i = 0; i < 4; i++) await page.keyboard.press("Control+v");
  const canvas = await page.locator(".canvas").boundingBox();
  const isInView = ({ y, height }) => y > canvas.y && y + height / 2 < canvas.y + canvas.height;
  await eventually(async () => isInView(await studio.box("link5").boundingBox())).toBe(true);

  const { x, y } = await studio.middleOf("link → decide");
  await studio.box("link5").hover();
  await page.mouse.down();
  await page.mouse.move(x, y, { steps: 6 });
  await page.mouse.up();
  await studio.wire("link5 → decide").waitFor({ state: "attached" });
});

test("a modulation mismatch is mended, and a file that changed on disk is reloaded", async () => {
  const { studio, page, folder } = await openLink(
    LINK.replace('decide", "modulation": "qpsk', 'decide", "modulation": "16qam'),
  );
  await studio.button("Set map to 16qam").waitFor();
  await studio.button("Set decide to qpsk").click();
  await page.getByRole("alert").waitFor({ state: "detached" });

  writeFileSync(join(folder, "link.json"), LINK.replace("A link", "Theirs"));
  await studio.button("Save").click();
  await studio.button("Reload from disk").click();
  await page.getByRole("heading", { name: "Theirs" }).waitFor();
  expect(await studio.status("File")).toBe("saved");
  await studio.button("Undo").click();
  await page.getByRole("heading", { name: "A link" }).waitFor();
});

test("a pinned probe follows a slider, and is exported", async () => {
  const { studio, page } = await openLink(LINK.replace('"link.ofdm", "taps": 4', '"link.awgn"'));
  await studio.clickWire("link → decide");
  await studio.button("Pin").click();
  await page.getByLabel("Parameter to slide").selectOption("snrDb");
  const noiseAt = async (snrDb) => {
    await page.getByLabel("Slider of snrDb").fill(String(snrDb));
    await page.locator('.probe[aria-busy="false"] svg.marks').waitFor();
    const file = await studio.download("NPY");
    return file.readFloatLE(file.length - 4);
  };
  expect(await noiseAt(0)).toBeCloseTo(1, 5);
  expect(await noiseAt(20)).toBeCloseTo(0.01, 5);

  const ticks = await page
    .locator(".probe .role-axis-label")
    .first()
    .locator("text")
    .evaluateAll((texts) => texts.map((text) => text.getBoundingClientRect().toJSON()));
  expect(ticks.length).toBeGreaterThan(2);
  ticks.slice(1).forEach(({ left }, i) => expect(left).toBeGreaterThan(ticks[i].right));
});

test("a warning is drawn on its wire", async () => {
  const { studio, page } = await openLink(readFileSync("test/faults/short-prefix.json", "utf8"));
  await studio.button("Run").click();
  const id = await page.locator(".react-flow__edge:has(.warned)").first().getAttribute("data-id");
  expect(id).toMatch(/^link → /);
  await studio.clickWire(id);
  expect(await page.locator(".callout").innerText()).toMatch(/prefix of 4 samples/);
});

test("the forms for solving and optimising ask what the flags ask", async () => {
  const text = LINK.replace('"snrDb": 10', '"snrDb": 10, "scale": 1')
    .replace('"link.ofdm", "taps": 4', '"link.awgn"')
    .replace("fromDb(-snrDb)", "fromDb(-snrDb) * (1 + (scale - 0.5)^2)")
    .replace('"maxTrials": 200', '"maxTrials": 20000');
  const { studio, page, folder } = await openLink(text);
  const printed = printedBy(
    folder,
    " --solve snrDb=0:12 --target ber=0.05 --optimise scale=0.5,3 --minimise snrDb",
  );
  await studio.tab("Sweep and stop").click();
  await page.getByLabel("Solve for a parameter").selectOption("snrDb");
  await studio.fill("Range of snrDb", "0:12");
  await studio.fill("target", "ber=0.05");
  await page.getByLabel("Optimise a parameter").selectOption("scale");
  await studio.fill("Range of scale", "0.5, 3");
  await studio.fill("minimise", "snrDb");
  const [{ found }] = (await studio.run()).points;
  expect(found).toEqual(printed.points[0].found);
  // Q(1.645) is 0.05.
  expect(Math.abs(found.snrDb.value - 20 * Math.log10(1.645))).toBeLessThan(0.2);
});

test("a block of the user's own works on a recording", async () => {
  const flowgraph = {
    blocks: {
      file: { type: "source.file", file: "x.npy" },
      limiter: { type: "my.limiter", level: 2 },
      power: { type: "math.power" },
      mean: { type: "sink.mean" },
    },
    connections: ["file -> limiter -> power -> mean"],
  };
  // More than one piece, with magnitudes 1 and 5 in turn.
  const samples = Array.from({ length: 20_000 }, () => [0, 1, 3, 4]).flat();
  const files = {
    "x.npy": npyArray("<c8", [40, 1000], pack("f32_le", samples)),
    "limiter.ts": readFileSync("templates/limiter.ts", "utf8"),
  };
  const { studio, page } = await openLink(flowgraph, files, "--blocks", "limiter.ts");
  await page.getByLabel("Search blocks").fill("my.limiter");
  expect(await page.locator(".offer b").first().innerText()).toBe("my.limiter");
  const [{ trials, metrics }] = (await studio.run()).points;
  expect(trials).toBe(40);
  expect(metrics.mean.value).toBeCloseTo((1 + 4) / 2, 5);
  await studio.clickWire("limiter → power");
  await eventually(() => figureText(page)).toMatch(/limiter\.out, trials 0 to 8/);
});

test("a wide table is not cut off", async () => {
  const studio = await StudioPage.open(browser, scratch(), "sfbc/link");
  await studio.page.getByLabel("Experiment").selectOption("af-two-relays");
  await studio.button("Run").click();
  await studio.page.getByRole("columnheader", { name: "cfo" }).waitFor();
  const spare = await studio.page
    .locator(".numbers")
    .evaluate(({ clientWidth, scrollWidth }) => clientWidth - scrollWidth);
  expect(spare).toBe(0);
});
