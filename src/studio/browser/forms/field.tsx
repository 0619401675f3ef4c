import { X } from "lucide-react";
import { type InputHTMLAttributes, type ReactElement, type ReactNode, useState } from "react";
import { isExpression } from "../../../graph/expression/parse.js";
import { faultsUnder } from "../../model/faults.js";
import type { JsonPath } from "../../model/json.js";
import { FaultText, IconButton, classes } from "../controls.js";
import { explanationOf, isEditable, useEditor } from "../state/store.js";

/** Characters that fit beside a label. */
const SHORT = 18;

interface EntryProps extends InputHTMLAttributes<HTMLInputElement> {
  readonly text: string;
  /** If it throws, the typed text stays, with the reason. */
  readonly onCommit: (text: string) => void;
}

/** A line of text that takes effect on Enter or on leaving it, so that half a number is never compiled. */
export function Entry({ text, onCommit, ...rest }: EntryProps): ReactElement {
  const [typed, setTyped] = useState<string>();
  const [refusal, setRefusal] = useState<string>();
  const reset = (): void => {
    setTyped(undefined);
    setRefusal(undefined);
  };
  const commit = (): void => {
    try {
      if (typed !== undefined && typed !== text) onCommit(typed);
      reset();
    } catch (error) {
      setRefusal(explanationOf(error));
    }
  };
  return (
    <>
      <input
        spellCheck={false}
        autoComplete="off"
        className={classes(
          isExpression(typed ?? text) && "expression",
          text.length > SHORT && "long",
          typed === undefined && "settled",
        )}
        value={typed ?? text}
        onChange={({ target }) => setTyped(target.value)}
        onBlur={commit}
        onKeyDown={({ key }) => (key === "Enter" ? commit() : key === "Escape" && reset())}
        {...rest}
      />
      {refusal && (
        <span className="fault refusal" role="alert">
          {refusal}
        </span>
      )}
    </>
  );
}

export interface FieldProps {
  readonly label: string;
  /** From the graph on show. The field shows the faults that lie there. */
  readonly path?: JsonPath;
  readonly help?: string;
  /** What the value comes to, or what overrides it. */
  readonly remark?: string;
  readonly onRemove?: () => void;
}

export function Field({
  label,
  path,
  help,
  remark,
  onRemove,
  children,
}: FieldProps & { readonly children: ReactNode }): ReactElement {
  const { sheet, findings } = useEditor();
  const faults = sheet && path ? faultsUnder(findings.faults, sheet.file, [...sheet.path, ...path]) : [];
  return (
    <div className={faults.length > 0 ? "field faulty" : "field"}>
      <span className="name" title={label}>
        {label}
      </span>
      <div className="control">
        {children}
        {onRemove && <IconButton icon={X} label={`Remove ${label}`} onClick={onRemove} />}
      </div>
      {remark && <output>{remark}</output>}
      {faults.map((fault, i) => (
        <FaultText key={i} fault={fault} />
      ))}
      {help && <span className="help">{help}</span>}
    </div>
  );
}

interface SectionProps {
  readonly title: string;
  readonly isOpen?: boolean;
  /** Its fields do not edit the graph on show. */
  readonly isAlwaysEnabled?: boolean;
  readonly children: ReactNode;
}

export function Section({ title, isOpen = true, isAlwaysEnabled, children }: SectionProps): ReactElement {
  const isReadOnly = useEditor((state) => !isEditable(state));
  return (
    <details open={isOpen}>
      <summary>{title}</summary>
      <fieldset aria-label={title} disabled={isReadOnly && !isAlwaysEnabled}>
        {children}
      </fieldset>
    </details>
  );
}
