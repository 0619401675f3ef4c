import { inputSpec } from "../../block/define.js";
import type { Remark } from "./remark.js";
import type { Trace } from "./trace.js";

/** A relay that sets its gain by the record takes a column to have unit energy, which one with zeros has not. */
export function findEmptyPlaces({ plan, blockOf, signalAt, nameOf }: Trace): Remark[] {
  return plan.nodes.flatMap((node) => {
    const block = blockOf(node);
    const { scales: port } = block.record ?? {};
    if (port === undefined || !inputSpec(block, port).usesNoise) return [];
    const { origins, isAssumed } = signalAt(node.inputs[port][0].wire);
    const column = [...origins.values()].find(({ share = 1 }) => share < 1);
    if (!column || isAssumed) return [];
    const message =
      `it takes the values of ${nameOf(column.path)} to have unit energy, but their code leaves them a mean of ${column.share}, so it sends less than its power. ` +
      `If that is meant, put observation.assume before it`;
    return [{ block: nameOf(node.path), message }];
  });
}
