// A newcomer's first hour: the README's own commands, in an empty folder.
import { execSync } from "node:child_process";
import { cpSync, existsSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { scratch } from "../support/files.js";

const section = /## In your own folder([^]*?)\n## /.exec(readFileSync("README.md", "utf8"))[1];
const [install, runAndPlot, writeBlock, useBlock] = [...section.matchAll(/```sh\n([^]*?)```/g)].map(
  ([, code]) => code,
);
const [, newBlock, oldWire, newWire] = /add `(.*?)` to the blocks, and change `(.*?)` to `(.*?)`/.exec(
  section,
);

const { devDependencies } = JSON.parse(readFileSync("package.json", "utf8"));

// Under `npm run`, these would send the inner npm to this checkout, and tell the starter test that vitest runs it.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(config_(local_)?prefix|package|lifecycle)|vitest)/i.test(name),
  ),
);
// Else each install asks the registry again about packages that it has just fetched.
env.npm_config_prefer_offline = "true";
const shell = (script, cwd) => execSync(`set -e\n${script}`, { cwd, env, encoding: "utf8", stdio: "pipe" });

/** A repository of the files as they are now, committed or not. */
function snapshot() {
  const folder = scratch();
  shell(
    `git ls-files -z --cached --others --exclude-standard | tar --null --ignore-failed-read -T - -c | tar -x -C "${folder}"`,
    ".",
  );
  shell(
    "git init -q && git add -A && git -c user.name=test -c user.email=test@example.invalid commit -qm snapshot",
    folder,
  );
  return folder;
}

/** Of the build that is here. The install from a git URL tests the building. */
function tarball() {
  const folder = snapshot();
  cpSync("dist", join(folder, "dist"), { recursive: true });
  // Some versions of npm build in spite of the flag.
  symlinkSync(resolve("node_modules"), join(folder, "node_modules"));
  shell("npm pack --ignore-scripts", folder);
  return join(folder, /hopflow-.*\.tgz/.exec(install)[0]);
}

function installAndPlot(source) {
  const folder = join(scratch({ "study/notes.txt": "" }), "study");
  shell(install.replace(/path\/to\/\S+/, `"${source}"`), folder);
  expect(shell(runAndPlot, folder)).toMatch(/16-QAM, BER +\| 2\d\.\d\d /);
  return folder;
}

// npm builds and packs the clone, so from then on the two ways are one.
test("installed from a git URL, it runs and plots", () => {
  const folder = installAndPlot(`git+file://${snapshot()}`);
  shell("npx hopflow plot results/link.result.json --out link.pdf", folder);
  expect(readFileSync(join(folder, "link.pdf"), "latin1")).toMatch(/^%PDF/);
});

test("installed from npm pack, the README's steps work", () => {
  const folder = installAndPlot(tarball());
  const read = (file) => readFileSync(join(folder, file), "utf8");
  expect(existsSync(resolve(folder, JSON.parse(read("link.json")).$schema))).toBe(true);
  expect(read("both.png").slice(1, 4)).toBe("PNG");
  expect(shell(writeBlock, folder)).toMatch(/pass 1\b/);
  shell(`npm install --save-dev "vitest@${devDependencies.vitest}"`, folder);
  expect(JSON.parse(shell("npx vitest run --reporter json", folder))).toMatchObject({
    numPassedTests: 1,
    success: true,
  });

  writeFileSync(
    join(folder, "link.json"),
    read("link.json").replace('"blocks": {', `$& ${newBlock}`).replace(oldWire, newWire),
  );
  shell(useBlock, folder);
  // QPSK limited to 0.8 has 0.64 of its energy, in Rayleigh fading at 10 dB.
  const { ber } = JSON.parse(read("results/link-3.result.json")).points[2].metrics;
  expect(Math.abs(ber.value - (1 - Math.sqrt(3.2 / 4.2)) / 2)).toBeLessThan(4.5 * ber.stdError);
  expect(existsSync(join(folder, "limit.out.constellation.png"))).toBe(true);
  expect(read("my.schema.json")).toContain("my.limiter");
  expect(shell("npx hopflow run af-relay --trials 100", folder)).toContain("berCombined");
});
