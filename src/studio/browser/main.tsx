// The gallery and each flowgraph are pages of their own, so the browser's warning covers every way of leaving one.
import "@xyflow/react/dist/style.css";
import type { ReactElement } from "react";
import { createRoot } from "react-dom/client";
import { messageOf } from "../../graph/diagnostics.js";
import { Editor } from "./editor.js";
import { Gallery } from "./gallery/gallery.js";
import { ErrorBoundary } from "./error-boundary.js";
import { loadRegistry } from "./registry.js";
import { call } from "./server.js";
import { keepChecking } from "./state/checking.js";
import { openFile, openNew } from "./state/files.js";
import { keepRuns } from "./state/kept-runs.js";
import { update } from "./state/store.js";
import "./styles/base.css";
import "./styles/canvas.css";
import "./styles/dock.css";
import "./styles/editor.css";
import "./styles/forms.css";
import "./styles/gallery.css";

async function openPage(query: URLSearchParams): Promise<ReactElement> {
  const file = query.get("file");
  if (file === null && !query.has("new")) return <Gallery gallery={await call("gallery", {})} />;
  update({ registry: await loadRegistry() });
  if (file === null) openNew();
  else await openFile(file);
  await keepRuns(await call("folder", {}));
  keepChecking();
  return (
    <ErrorBoundary>
      <Editor />
    </ErrorBoundary>
  );
}

const page = await openPage(new URLSearchParams(location.search)).catch((error: unknown) => (
  <main className="empty" role="alert">
    <p>{messageOf(error)}</p>
    <a href="./">Back to the gallery</a>
  </main>
));
createRoot(document.getElementById("studio") as HTMLElement).render(page);
