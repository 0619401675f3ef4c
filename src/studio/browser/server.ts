import { Problem } from "../../graph/diagnostics.js";
import type { Api } from "../protocol.js";

export const SERVER_GONE =
  "hopflow studio has stopped; copy any unsaved work from the JSON view, and start it again";

export async function call<Name extends keyof Api>(
  name: Name,
  request: Parameters<Api[Name]>[0],
): Promise<Awaited<ReturnType<Api[Name]>>> {
  const response = await fetch(`api/${name}`, { method: "POST", body: JSON.stringify(request) }).catch(() => {
    throw new Problem(SERVER_GONE);
  });
  if (!response.ok) throw new Problem(await response.text());
  return (await response.json()) as Awaited<ReturnType<Api[Name]>>;
}

export function addressOf(file: string): string {
  return `?file=${encodeURIComponent(file)}`;
}
