import { vi } from "vitest";
import { reportFailure } from "../../src/cli/exit.js";
import { parseAndRun } from "../../src/cli/program.js";

const WATCHED = [
  [process, "SIGINT"],
  [process, "SIGTERM"],
  [process, "SIGHUP"],
  [process.stdout, "error"],
];

/**
 * Runs a command as `main.ts` does, without the second that a new process takes to start and to load its plotting.
 * `args` is a list, or text to split at spaces.
 */
export async function runCommand(args, cwd = ".") {
  const [home, listeners] = [process.cwd(), WATCHED.map(([emitter, event]) => emitter.listeners(event))];
  const spies = ["log", "error"].map((stream) => vi.spyOn(console, stream).mockImplementation(() => {}));
  process.chdir(cwd);
  const list = typeof args === "string" ? args.split(" ") : args;
  const status = await parseAndRun(list).then(() => process.exitCode ?? 0, reportFailure);
  const [stdout, stderr] = spies.map(({ mock }) => mock.calls.join("\n"));

  process.chdir(home);
  process.exitCode = undefined;
  for (const spy of spies) spy.mockRestore();
  WATCHED.forEach(([emitter, event], i) => {
    for (const added of emitter.listeners(event))
      if (!listeners[i].includes(added)) emitter.off(event, added);
  });
  return { status, stdout, stderr };
}
