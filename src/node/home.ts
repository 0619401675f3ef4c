import { homedir } from "node:os";
import { IN_HOME } from "../graph/text/paths.js";

/** A shell leaves `~` as it is in quotes, after `=` and on Windows, and it never sees a flowgraph's paths. */
export function expandHome(path: string): string {
  return path === "~" || IN_HOME.test(path) ? homedir() + path.slice(1) : path;
}
