// The same files that `hopflow run --out` writes, as downloads.
import type { ReactElement } from "react";
import { JSON_ENDING } from "../../../graph/text/files.js";
import { baseName } from "../../../graph/text/paths.js";
import { resultArrays } from "../../../report/arrays/grid.js";
import { matFile } from "../../../report/arrays/mat.js";
import { npzFile } from "../../../report/arrays/npz.js";
import { resultCsv } from "../../../report/csv.js";
import { plotOf, useRun } from "../state/run.js";
import { sharedPlotter } from "../workers/threads.js";
import { Downloads, type Formats, pictureFormats } from "./downloads.js";

export function Exports(): ReactElement | undefined {
  const result = useRun(({ progress }) => progress?.result);
  if (!result?.points.length) return undefined;
  const stem = [baseName(result.flowgraph).replace(JSON_ENDING, ""), result.request.experiment]
    .filter(Boolean)
    .join("-");
  const formats: Formats = {
    ...pictureFormats(() => sharedPlotter().ask((plotter) => plotter.figure(plotOf(useRun.getState())))),
    CSV: [".csv", () => resultCsv(result)],
    NPZ: [".npz", () => npzFile(resultArrays(result))],
    MAT: [".mat", () => matFile(resultArrays(result))],
    JSON: [".result.json", () => `${JSON.stringify(result, null, 1)}\n`],
  };
  return <Downloads stem={stem} formats={formats} />;
}
