import type { Result } from "../experiment/storage/result.js";
import { crossingRows } from "../report/figure/crossing.js";
import { distributionTables } from "../report/distribution-table.js";
import { profileRows } from "../report/profile.js";
import { resultAssumptions, resultNotes, resultWarnings } from "../report/remarks.js";
import { panelsOf } from "../report/figure/panels.js";
import { differenceTables, formatRows, resultRows } from "../report/table.js";

const printable = (text: string): string => text.replace(/\p{Cc}/gu, " ");

function summary(result: Result, targets: readonly number[]): string {
  const crossings = targets.flatMap((target) =>
    panelsOf([{ result }]).map((panel) => crossingRows(panel, target)),
  );
  const profiles = result.points.some(({ profile }) => profile) ? [profileRows(result)] : [];
  const tables = [
    resultRows(result),
    ...differenceTables(result),
    ...distributionTables(result),
    ...crossings,
    ...profiles,
  ].map((rows) => formatRows(rows));
  const assumptions = resultAssumptions(result).map((each) => `\n  ${printable(each)}`);
  const assumed = assumptions.length > 0 && `The receiver assumes${assumptions.join("")}`;
  return [printable(result.title), ...tables, resultNotes(result).join("\n"), assumed]
    .filter(Boolean)
    .join("\n\n");
}

/** Saves first, since printing may wait on a slow reader. It prints even if saving fails. */
export async function deliver(
  result: Result,
  targets: readonly number[],
  asJson: boolean,
  save: () => Promise<string[]>,
): Promise<void> {
  try {
    for (const path of await save()) console.error(`wrote ${path}`);
  } finally {
    console.log(asJson ? JSON.stringify(result) : summary(result, targets));
    for (const warning of resultWarnings(result)) console.error(`warning: ${warning}`);
  }
}
