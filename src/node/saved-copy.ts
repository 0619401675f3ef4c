// Finds the result that a resumed run would only write again.
import type { Result } from "../experiment/storage/result.js";
import { RESULT, resultIfSound, savedPaths } from "./checkpoints.js";

/** What a result says, without its timings and the places of its files. A shard's intervals do not count, since `merge` makes its own. */
function comparableText({ isComplete, request, files, points, checkpoint }: Result): string {
  const numbers = checkpoint
    ? [
        checkpoint.points.map(({ engine = checkpoint.fingerprint.engine }) => engine).sort(),
        points.map(({ trials, metrics }) => [trials, Object.values(metrics).map(({ value }) => value)]),
      ]
    : points.map(({ trials, stoppedBy, metrics, found }) => [trials, stoppedBy, metrics, found]);
  return JSON.stringify([isComplete, request, Object.values(files), numbers]);
}

export function findSavedCopy(folder: string, stem: string, result: Result): string | undefined {
  const wanted = comparableText(result);
  return savedPaths(folder, stem, RESULT).find((path) => {
    const saved = resultIfSound(path);
    return saved && comparableText(saved) === wanted;
  });
}
