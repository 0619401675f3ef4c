// Finds decoders whose words have the length of an encoder's before them, but another code.
import type { PlanNode } from "../plan.js";
import { upstreamOf } from "../prune.js";
import type { Remark } from "./remark.js";
import type { Trace } from "./trace.js";

export function findMismatchedCodes({ plan, blockOf, nameOf }: Trace): Remark[] {
  const coders = plan.nodes.filter((node) => "code" in blockOf(node));
  const isEncoder = (node: PlanNode): boolean => blockOf(node).inputs.in.element === "bit";
  const codes = new Map(coders.map((node) => [node, Object.entries(blockOf(node).code?.(node) ?? {})]));
  const differences = (decoder: PlanNode, encoder: PlanNode): string[] => {
    const sent = Object.fromEntries(codes.get(encoder) ?? []);
    return (codes.get(decoder) ?? []).flatMap(([name, value]) =>
      JSON.stringify(value) === JSON.stringify(sent[name]) ? [] : name,
    );
  };
  return coders.flatMap((decoder) => {
    const alike = coders.filter((each) => isEncoder(each) && each.sizes.n === decoder.sizes.n);
    if (isEncoder(decoder) || alike.every((each) => differences(decoder, each).length === 0)) return [];
    const before = upstreamOf({ ...plan, probes: [] }, [decoder]).filter((each) => alike.includes(each));
    const nearest = before.at(-1);
    if (!nearest || before.some((each) => differences(decoder, each).length === 0)) return [];
    const message = `its code is not that of ${nameOf(nearest.path)}: they differ in ${differences(decoder, nearest).join(", ")}. Declare the code once as a group, and pass it to both`;
    return [{ block: nameOf(decoder.path), message }];
  });
}
