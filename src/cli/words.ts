// Repairs what a shell does to a command line.

const ASSIGNING_FLAG = /^--(set|sweep|solve|optimi[sz]e)(=|$)/;

const isOpen = (text: string): boolean => text.split("[").length > text.split("]").length;

/** How many of the `next` words belong to an assignment that starts as `text`. */
function wordsToJoin(text: string, next: readonly string[]): number {
  if (next.length === 0) return 0;
  const isCut = text.includes("=") ? /^[^=]*=\s*$/.test(text) : next[0].startsWith("=");
  if (isCut) return 1 + wordsToJoin(text + next[0], next.slice(1));
  return isOpen(text) ? next.findIndex((_, i) => !isOpen(text + next.slice(0, i + 1).join(""))) + 1 : 0;
}

/** Joins again the words of `--set snrDb = 10` and of `--sweep snrDb=[0 5 10]`. */
export function joinAssignments(args: readonly string[]): string[] {
  const words = [...args];
  for (let i = 0; i < words.length; i++) {
    const flag = ASSIGNING_FLAG.exec(words[i])?.[0];
    if (flag === undefined) continue;
    const [at, start] = flag.endsWith("=") ? [i, flag.length] : [i + 1, 0];
    const nextFlag = words.findIndex((word, j) => j > i && word.startsWith("--"));
    const next = words.slice(at + 1, nextFlag < 0 ? undefined : nextFlag);
    if (next.length === 0) continue;
    const count = wordsToJoin(words[at].slice(start), next);
    words.splice(at, count + 1, [words[at], ...next.slice(0, count)].join(" "));
  }
  return words;
}
