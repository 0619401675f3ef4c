import { type ReactElement, useState } from "react";
import { own } from "../../graph/format/documents.js";
import { SHIPPED } from "../protocol.js";
import { reload, saveAs } from "./state/files.js";
import { type Question, explanationOf, update, useEditor } from "./state/store.js";

const close = (): void => update({ question: undefined });

function show(dialog: HTMLDialogElement | null): void {
  dialog?.showModal();
}

/** Asks for a name, or for leave to overwrite. */
export function SaveDialog({ question }: { readonly question: Question }): ReactElement {
  const { file, disk } = useEditor(({ documents }) => documents);
  const [name, setName] = useState(file.replace(SHIPPED, ""));
  const [refusal, setRefusal] = useState<string>();
  const isOpened = (path: string): boolean => "text" in (own(disk, path) ?? {});
  const submit = (): void => {
    const saving =
      question.kind === "name" ? saveAs(name.trim()) : saveAs(question.target, question.conflicts);
    setRefusal(undefined);
    saving.catch((error: unknown) => setRefusal(explanationOf(error)));
  };
  return (
    // A new key moves the focus to Cancel, so that a second Enter cannot overwrite.
    <dialog key={question.kind} ref={show} onClose={close}>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          submit();
        }}
      >
        {question.kind === "name" ? (
          <>
            <h2>Save as</h2>
            <input
              aria-label="File name"
              required
              onFocus={({ target }) => target.select()}
              value={name}
              onChange={({ target }) => setName(target.value)}
            />
            <p className="help">In the studio’s folder, with the composites and baselines that it names.</p>
          </>
        ) : (
          <>
            <h2>Overwrite?</h2>
            {[...new Set(question.conflicts.map(({ path }) => path))].map((path) => (
              <p key={path}>
                <code>{path}</code>{" "}
                {isOpened(path) ? "has changed on disk since it was opened." : "already exists."}
              </p>
            ))}
          </>
        )}
        {refusal && (
          <p className="fault" role="alert">
            {refusal}
          </p>
        )}
        <footer>
          <button type="button" onClick={close}>
            Cancel
          </button>
          {question.kind === "overwrite" && (
            <button type="button" onClick={() => update({ question: { kind: "name" } })}>
              Save under another name…
            </button>
          )}
          {question.kind === "overwrite" &&
            question.conflicts.every(({ path, was }) => isOpened(path) && was !== undefined) && (
              <button
                type="button"
                title="Undo brings your edits back"
                onClick={() => reload(question.conflicts)}
              >
                Reload from disk
              </button>
            )}
          <button className={question.kind === "name" ? "primary" : "primary stop"}>
            {question.kind === "name" ? "Save" : "Overwrite"}
          </button>
        </footer>
      </form>
    </dialog>
  );
}
