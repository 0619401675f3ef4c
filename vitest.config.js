import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const dist = fileURLToPath(new URL("dist/", import.meta.url));

export default defineConfig({
  // Tests import the build, which Node loads itself. Through Vite, every use of an import would call a getter.
  resolve: { alias: [{ find: /^(?:\.\.\/)+((?:src|blocks)\/.*\.js)$/, replacement: `${dist}$1` }] },
  test: {
    server: { deps: { external: [/\/dist\//] } },
    // No test keeps state in a module, and loading the library once for all files saves most of the time.
    isolate: false,
    // The compiler makes much short-lived garbage.
    execArgv: ["--max-semi-space-size=64"],
    maxWorkers: Math.min(availableParallelism(), 4),
    testTimeout: 120_000,
    projects: [
      { extends: true, test: { name: "unit", include: ["test/**/*.test.ts"], exclude: ["test/system/**"] } },
      {
        extends: true,
        test: { name: "system", include: ["test/system/**/*.test.ts"], testTimeout: 600_000 },
      },
    ],
  },
});
