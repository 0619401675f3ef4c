import { type ReactElement, useCallback, useMemo } from "react";
import type { Result } from "../../../experiment/storage/result.js";
import { plural } from "../../../graph/diagnostics.js";
import { distributionTables } from "../../../report/distribution-table.js";
import { formatDuration } from "../../../report/numbers.js";
import { resultAssumptions, resultNotes, resultWarnings } from "../../../report/remarks.js";
import { type Rows, differenceTables, resultRows } from "../../../report/table.js";
import { isOutdated } from "../../model/outdated.js";
import { plotOf, useRun } from "../state/run.js";
import { useEditor } from "../state/store.js";
import { sharedPlotter } from "../workers/threads.js";
import { Figure } from "./figure.js";

/** A longer table would slow the page, and is better read from the CSV. */
const MAX_ROWS = 400;

export function RunStatus(): ReactElement | undefined {
  const { threads, progress, failure } = useRun();
  if (!progress) return threads && <span className="status">Starting…</span>;
  const { result, points, share, secondsLeft } = progress;
  const done = result.points.filter(({ stoppedBy }) => stoppedBy).length;
  const word = threads ? "Running" : failure ? "Failed" : result.isComplete ? "Done" : "Stopped";
  return (
    <span className="status" role="status" aria-label="Run">
      {threads && <progress value={share} />}
      {word}: {done} of {plural(points, "point")}
      {threads && secondsLeft !== undefined && `, about ${formatDuration(secondsLeft)} left`}
    </span>
  );
}

/** A narrow table puts an interval under its value, and breaks neither. */
function breakable(cell: string): ReactElement[] {
  return cell.split(/(?<= )(?=\[)/).map((part, i) => <span key={i}>{part}</span>);
}

function Grid({ rows: [heading, ...rows] }: { readonly rows: Rows }): ReactElement {
  return (
    <>
      <table>
        <thead>
          <tr>
            {heading.map((cell, i) => (
              <th key={i}>{cell}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.slice(0, MAX_ROWS).map((row, i) => (
            <tr key={i}>
              {row.map((cell, j) => (
                <td key={j}>{breakable(cell)}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      {rows.length > MAX_ROWS && <p className="help">The CSV holds all {rows.length} rows.</p>}
    </>
  );
}

function Table({ result }: { readonly result: Result }): ReactElement {
  const assumptions = resultAssumptions(result);
  return (
    <div className="numbers">
      {[resultRows(result), ...differenceTables(result), ...distributionTables(result)].map((rows, i) => (
        <Grid key={i} rows={rows} />
      ))}
      {assumptions.length > 0 && <p className="help">The receiver assumes, at {assumptions.join("; ")}.</p>}
    </div>
  );
}

function Outcome({ result }: { readonly result: Result }): ReactElement {
  const { documents, experiment, seed } = useEditor();
  const { progress, number, label, earlier, keys } = useRun();
  const paint = useCallback(
    () =>
      sharedPlotter().ask((plotter) => plotter.panels(plotOf({ progress, number, label, earlier, keys }))),
    [progress, number, label, earlier, keys],
  );
  const isEdited = useMemo(() => isOutdated(result, documents), [result, documents]);
  const changes = [
    isEdited && "flowgraph",
    experiment !== result.request.experiment && "experiment",
    seed !== result.request.seed && "seed",
  ].filter(Boolean);
  const notes = [...resultWarnings(result).map((warning) => `Warning: ${warning}`), ...resultNotes(result)];
  return (
    <>
      {changes.length > 0 && (
        <p className="banner warning">
          These results are of an earlier {changes.join(" and ")}. Run again to update them.
        </p>
      )}
      {notes.length > 0 && <p className="banner warning notes">{notes.join("\n")}</p>}
      <div className="results">
        <Figure paint={paint} />
        <Table result={result} />
      </div>
    </>
  );
}

export function Results(): ReactElement {
  const { progress, failure, threads } = useRun();
  const result = progress?.result.points.length ? progress.result : undefined;
  return (
    <>
      {failure && (
        <pre className="banner failure" role="alert">
          {failure}
        </pre>
      )}
      {result && <Outcome result={result} />}
      {!result && !failure && !threads && <p className="empty">Run the flowgraph to see its curves here.</p>}
    </>
  );
}
