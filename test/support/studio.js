// The studio's page, as a user works it.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { startStudio } from "../../scripts/drive-studio.js";
import { scratch } from "./files.js";

/** Far longer than any step should take, so that only a fault runs into it. */
const PATIENCE = 60_000;

export const eventually = (read) => expect.poll(read, { timeout: PATIENCE });

export class StudioPage {
  constructor(page, url) {
    this.page = page;
    this.url = url;
  }

  /** The test fails if the page throws, or asks for anything but the studio's own address. */
  static async open(browser, folder, ...args) {
    const { url, stop } = await startStudio(folder, ...args);
    const context = await browser.newContext({ viewport: { width: 1366, height: 768 } });
    context.setDefaultTimeout(PATIENCE);
    const home = url.replace(/\?.*/, "");
    const mishaps = [];
    context.on("weberror", (error) => mishaps.push(error.error().stack));
    context.on("request", (request) => {
      if (!request.url().startsWith(home) && !/^(data|blob):/.test(request.url()))
        mishaps.push(request.url());
    });
    onTestFinished(async () => {
      await context.close();
      stop();
      expect(mishaps).toEqual([]);
    });
    // Three workers then simulate, whatever the machine.
    await context.addInitScript(() => Object.defineProperty(navigator, "hardwareConcurrency", { value: 4 }));
    const page = await context.newPage();
    await page.goto(url);
    return new StudioPage(page, home);
  }

  button(name) {
    return this.page.getByRole("button", { name, exact: true });
  }

  tab(name) {
    return this.page.getByRole("tab", { name });
  }

  box(id) {
    return this.page.locator(`.react-flow__node[data-id="${id}"]`);
  }

  wire(name) {
    return this.page.locator(`.react-flow__edge[data-id="${name}"]`);
  }

  status(name) {
    return this.page.getByRole("status", { name }).innerText();
  }

  checked() {
    return this.page.getByRole("tab").locator('[aria-busy="false"]').waitFor();
  }

  async place(type, x, y) {
    await this.page.getByLabel("Search blocks").fill(type);
    const offer = this.page.locator(".offer").filter({ has: this.page.getByText(type, { exact: true }) });
    await offer.dragTo(this.page.locator(".canvas"), { targetPosition: { x, y } });
  }

  async fill(label, text) {
    const field = this.page.getByLabel(label, { exact: true }).last();
    await field.fill(text);
    await this.page.keyboard.press("Enter");
  }

  /** Each end is `id` or `id.port`. */
  async connect(from, to) {
    const port = (end, side, usual) => {
      const [id, name = usual] = end.split(".");
      return this.box(id).locator(`.react-flow__handle.${side}[data-handleid="${name}"]`);
    };
    await port(from, "source", "out").dragTo(port(to, "target", "in"), { steps: 3 });
    await this.wire(`${from} → ${to}`).waitFor({ state: "attached" });
  }

  /** On the curve itself, which the middle of its bounding box need not be. */
  middleOf(name) {
    return this.wire(name)
      .locator(".react-flow__edge-path")
      .evaluate((path) => {
        const { x, y } = path
          .getPointAtLength(path.getTotalLength() / 2)
          .matrixTransform(path.getScreenCTM());
        return { x, y };
      });
  }

  async clickWire(name, options) {
    const { x, y } = await this.middleOf(name);
    await this.page.mouse.click(x, y, options);
  }

  async download(format) {
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.button(format).click()]);
    return readFileSync(await download.path());
  }

  async run() {
    await this.button("Run").click();
    await eventually(() => this.status("Run")).toMatch(/^Done/);
    return JSON.parse(await this.download("JSON"));
  }

  async saveAs(name) {
    await this.button("Save as…").click();
    await this.fill("File name", name);
    await this.page.getByRole("dialog").waitFor({ state: "detached" });
  }
}

export const numbersOf = ({ points }) =>
  points.map(({ params, trials, metrics }) => ({ params, trials, metrics }));

export const LINK = `// Kept by hand.
{
  "title": "A link",
  "params": { "snrDb": 10 },
  "blocks": {
    "bits":   { "type": "source.bits", "count": 128 }, // one OFDM symbol
    "map":    { "type": "modem.map", "modulation": "qpsk" },
    /* the only hop */
    "link":   { "type": "link.ofdm", "taps": 4, "noiseVariance": "=fromDb(-snrDb)" },
    "decide": { "type": "modem.decide", "modulation": "qpsk" },
    "ber":    { "type": "sink.ber" },
  },
  "connections": ["bits -> map -> link -> decide -> ber.received", "bits -> ber.sent"],
  "stop": { "maxTrials": 200 }
}
`;

export async function openLinkIn(browser, text = LINK, files = {}, ...flags) {
  const folder = scratch({ "link.json": text, ...files });
  const studio = await StudioPage.open(browser, folder, "link.json", ...flags);
  await studio.checked();
  const read = (file = "link.json") => readFileSync(join(folder, file), "utf8");
  return { studio, page: studio.page, folder, read };
}
