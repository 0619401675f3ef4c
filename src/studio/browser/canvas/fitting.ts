import { getViewportForBounds, useReactFlow } from "@xyflow/react";
import { type RefObject, useCallback, useEffect, useRef } from "react";
import { asMoved, boundsOf } from "../../model/arrange.js";
import { useEditor } from "../state/store.js";

export const MIN_ZOOM = 0.1;

interface Fitting {
  readonly fit: () => void;
  /** Says that the user has taken the view in hand. */
  readonly letGo: () => void;
}

/** Keeps the whole graph in view as panels open and close, until the user chooses a view. */
export function useFitting(canvas: RefObject<HTMLElement | null>): Fitting {
  const { setViewport, flowToScreenPosition, viewportInitialized } = useReactFlow();
  const arrangement = useEditor((state) => state.arrangement);
  const added = useEditor((state) => state.added);
  const isFollowing = useRef(true);

  const fit = useCallback(() => {
    const { drawing, spots } = useEditor.getState();
    isFollowing.current = true;
    if (!canvas.current || !arrangement || drawing.boxes.length === 0) return;
    const { clientWidth, clientHeight } = canvas.current;
    const bounds = boundsOf(drawing.boxes, asMoved(arrangement, drawing.arrows, spots));
    void setViewport(
      getViewportForBounds(bounds, clientWidth, clientHeight, MIN_ZOOM, 1, {
        x: "20px",
        top: "24px",
        bottom: "40px",
      }),
    );
  }, [canvas, arrangement, setViewport]);

  useEffect(fit, [fit, viewportInitialized]);
  useEffect(() => {
    const { drawing, spots } = useEditor.getState();
    const view = canvas.current?.getBoundingClientRect();
    const isOutOfView = drawing.boxes.some(({ id, width, height }) => {
      const spot = added?.includes(id) && spots.get(id);
      if (!spot || !view) return false;
      const { x, y } = flowToScreenPosition({ x: spot.x + width / 2, y: spot.y + height / 2 });
      return x < view.left || x > view.right || y < view.top || y > view.bottom;
    });
    if (isOutOfView) fit();
  }, [canvas, added, fit, flowToScreenPosition]);
  useEffect(() => {
    const observer = new ResizeObserver(() => isFollowing.current && fit());
    observer.observe(canvas.current as HTMLElement);
    return () => observer.disconnect();
  }, [canvas, fit]);
  return { fit, letGo: () => void (isFollowing.current = false) };
}
