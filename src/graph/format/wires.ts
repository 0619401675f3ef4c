// The syntax of a connection: "a -> b.port, c[0] -> d".
import { Problem } from "../diagnostics.js";

export interface EndSyntax {
  readonly id: string;
  /** What stands in brackets: an expression, or `*` for all copies. */
  readonly index?: string;
  readonly port?: string;
  /** Where the end stands in the connection. */
  readonly offset: number;
  readonly length: number;
}

const END = /\s*(([A-Za-z_]\w*)(?:\[=?([^\]]+)\])?(?:\.(\w+))?)\s*(,|[-−–]>|→|$)/y;

/** The stages of a chain, each a list of ends. Every end of a stage is wired to every end of the next. */
export function parseConnection(text: string): EndSyntax[][] {
  const stages: EndSyntax[][] = [[]];
  const hint =
    'write "block.port -> block.port"; a port called in or out, or a block\'s only one, may be left out';
  for (let at = 0, separator = ","; separator !== ""; at = END.lastIndex) {
    END.lastIndex = at;
    const match = END.exec(text);
    if (!match) {
      const rest = text.slice(at).trim().slice(0, 40);
      const [, block, port, index] = /^(\w+)(\.\w+)(\[[^\]]+\])/.exec(rest) ?? [];
      throw new Problem(
        rest ? `cannot read this connection from "${rest}" on` : "this connection lacks an end",
        block ? `brackets come before the port: ${block}${index}${port}` : hint,
      );
    }
    const [whole, end, id, index, port] = match;
    stages[stages.length - 1].push({ id, index, port, offset: at + whole.indexOf(end), length: end.length });
    separator = match[5];
    if (separator.length > 0 && separator !== ",") stages.push([]);
  }
  if (stages.length < 2) throw new Problem("this connection has no arrow", hint);
  return stages;
}
