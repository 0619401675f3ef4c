import { BaseEdge, type EdgeProps } from "@xyflow/react";
import type { ReactElement } from "react";
import { route } from "../../model/route.js";
import { classes } from "../controls.js";
import { type ArrowEdge, colourOf } from "./elements.js";

export function ArrowView({
  data,
  sourceX,
  sourceY,
  targetX,
  targetY,
}: EdgeProps<ArrowEdge>): ReactElement | undefined {
  if (!data) return undefined;
  const { element, label, fault, isDropped } = data.arrow;
  const { path, middle } = route({ x: sourceX, y: sourceY }, { x: targetX, y: targetY }, data.lanes);
  return (
    <g
      className={classes("wire", fault ? "wrong" : isDropped && "dropped", data.warning && "warned")}
      style={{ color: colourOf(element) }}
    >
      <path className="halo" d={path} />
      <BaseEdge path={path} label={label} labelX={middle.x} labelY={middle.y} interactionWidth={14} />
      <path className="tip" d={`M${targetX},${targetY}l-7,-3.5v7z`} />
      {data.warning && (
        <path className="warning-mark" d={`M${middle.x},${middle.y - 9}l8,14h-16z`}>
          <title>{data.warning}</title>
        </path>
      )}
    </g>
  );
}
