// Paths as text, so that they work in a browser too.

const ABSOLUTE = /^([a-z]:)?\//i;

/** A path that starts from the home folder. Only a disk knows where that is. */
export const IN_HOME = /^~[/\\]/;

/** The path that `relative` means when it is written in the file `from`. */
export function resolvePath(from: string, relative: string): string {
  const [base, target] = [from, relative].map((path) => path.replaceAll("\\", "/"));
  const isAbsolute = ABSOLUTE.test(target) || IN_HOME.test(target);
  const joined = isAbsolute ? target : base.slice(0, base.lastIndexOf("/") + 1) + target;
  const isInHome = IN_HOME.test(joined);
  const parts: string[] = [];
  for (const part of joined.split("/")) {
    if (part === ".." && parts.length > 0 && parts.at(-1) !== ".." && !(isInHome && parts.length === 1))
      parts.pop();
    else if (part !== ".") parts.push(part);
  }
  const path = parts.join("/");
  // "./~/x" is in a folder that is called "~".
  return IN_HOME.test(path) && !isInHome ? `./${path}` : path;
}

/**
 * The way from the file `from` to `path`, which stays the same when a project moves. If their texts cannot tell
 * it, this is the absolute path, or the path from the working folder after "./".
 */
export function relativePath(from: string, path: string): string {
  const [source, target] = [from, path].map((each) => resolvePath("", each));
  const [folders, steps] = [source.split("/").slice(0, -1), target.split("/")];
  const parting = folders.findIndex((folder, i) => folder !== steps[i]);
  const shared = parting < 0 ? folders.length : parting;
  const climbed = folders.slice(shared);
  if (ABSOLUTE.test(source) !== ABSOLUTE.test(target) || climbed.includes(".."))
    return ABSOLUTE.test(target) ? target : `./${target}`;
  return [...climbed.map(() => ".."), ...steps.slice(shared)].join("/");
}

export function baseName(path: string): string {
  return path.replace(/.*[\\/]/, "");
}
