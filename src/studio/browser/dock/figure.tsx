import { type PointerEvent, type ReactElement, useEffect, useRef, useState } from "react";
import { messageOf } from "../../../graph/diagnostics.js";
import { newestOnly } from "../workers/threads.js";

/**
 * Shows the pictures that `paint` makes, and the last ones until the next are ready. They are put in the page,
 * not in an image, to use its font; Vega has escaped the text in them.
 */
export function Figure({ paint }: { readonly paint: () => Promise<readonly string[]> }): ReactElement {
  const holder = useRef<HTMLDivElement>(null);
  const [enqueue] = useState(newestOnly);
  const [painted, setPainted] = useState<{ by: unknown }>();
  useEffect(() => {
    const parse = (svg: string): Element =>
      new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
    enqueue(async () => {
      const contents = await paint().then(
        (pictures) => pictures.map(parse),
        (error: unknown) => [messageOf(error)],
      );
      holder.current?.replaceChildren(...contents);
      setPainted({ by: paint });
    });
  }, [paint, enqueue]);
  const [reading, setReading] = useState<{ text: string; left: number; top: number }>();
  const read = ({ target, clientX: left, clientY: top }: PointerEvent): void => {
    const text = target instanceof SVGPathElement && target.getAttribute("aria-label");
    setReading(text ? { text, left, top } : undefined);
  };
  return (
    <>
      <div
        ref={holder}
        className="figure"
        role="figure"
        aria-busy={painted?.by !== paint}
        onPointerMove={read}
        onPointerLeave={() => setReading(undefined)}
      />
      {reading && (
        <p className="reading" role="tooltip" style={{ left: reading.left, top: reading.top }}>
          {reading.text}
        </p>
      )}
    </>
  );
}
