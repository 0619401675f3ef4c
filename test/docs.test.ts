// The manual's examples run, and its links lead somewhere.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { simulate, validate } from "hopflow";
import { describe, expect, test } from "vitest";

const pages = ["README.md", ...readdirSync("docs", { recursive: true }).map((file) => join("docs", file))];

describe.each(pages.filter((page) => page.endsWith(".md")))("%s", (page) => {
  const text = readFileSync(page, "utf8");
  const examples = (language) =>
    [...text.matchAll(new RegExp(`\`\`\`${language}\n([^]*?)\`\`\``, "g"))].map(([, code]) => code);

  test("its links lead to files", () => {
    const targets = [...text.matchAll(/\]\((?!https?:)([^)#\s]+\.\w+)(#[^)]*)?\)/g)].map(([, target]) =>
      join(dirname(page), target),
    );
    expect(targets.filter((target) => !existsSync(target))).toEqual([]);
  });

  test.each(examples("json"))("flowgraph %# is valid, and runs", async (code) => {
    const flowgraph = JSON.parse(code);
    expect(await validate(flowgraph)).toEqual([]);
    if (!flowgraph.connections) return;
    const [{ trials, search }] = (await simulate(flowgraph, { trials: 2, threads: 1 })).points;
    expect(search ? search.candidates > 0 : trials === 2).toBe(true);
  });

  test.each(examples("ts"))("program %# runs", (code) => {
    const { status, stderr } = spawnSync(process.execPath, ["--input-type=module"], {
      input: code,
      encoding: "utf8",
    });
    expect([stderr, status]).toEqual(["", 0]);
  });
});
