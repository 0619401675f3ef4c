import { type ReactElement, useMemo, useState } from "react";
import { loadParts } from "../../graph/catalogue.js";
import type { Registry } from "../../graph/registry.js";
import { type Searchable, search } from "../../report/search.js";
import { namesIn } from "../model/blocks.js";
import { filesOf } from "../model/documents.js";
import { stringAt } from "../model/json.js";
import type { Sheet } from "../model/sheet.js";
import { DRAGGED_TYPE, usePlacing } from "./canvas/placing.js";
import { useEditor } from "./state/store.js";

interface Offer extends Searchable {
  readonly family: string;
}

function libraryOffers(registry: Registry): Offer[] {
  const parts = loadParts(registry, filesOf({ disk: {}, drafts: {} }));
  return parts.map((part) => ({ ...part, family: part.type.replace(/\..*/, "") }));
}

/** The composites that a graph defines or already uses, by the names that it knows them by. */
function ownOffers(sheet: Sheet, registry: Registry): Offer[] {
  const used = namesIn(sheet, "blocks").flatMap((id) => stringAt(sheet.json, "blocks", id, "type") ?? []);
  return [...new Set([...namesIn(sheet, "composites"), ...used])].flatMap((type) => {
    const part = registry.find(type) ? undefined : sheet.findPart(type);
    return part ? { ...part, type, family: "this flowgraph" } : [];
  });
}

function Offers({
  offers,
  onPick,
}: {
  readonly offers: readonly Offer[];
  readonly onPick: (type: string) => void;
}) {
  return offers.map(({ type, summary, formula, notes }) => (
    // Firefox does not drag buttons.
    <div
      key={type}
      className="offer"
      role="button"
      tabIndex={0}
      draggable
      title={[formula, notes].filter(Boolean).join("\n\n")}
      onDragStart={({ dataTransfer }) => dataTransfer.setData(DRAGGED_TYPE, type)}
      onClick={() => onPick(type)}
      onKeyDown={({ key }) => key === "Enter" && onPick(type)}
    >
      <b>{type}</b>
      <span>{summary}</span>
    </div>
  ));
}

export function Palette(): ReactElement {
  const sheet = useEditor((state) => state.sheet);
  const [query, setQuery] = useState("");
  const registry = useEditor((state) => state.registry);
  const shipped = useMemo(() => libraryOffers(registry), [registry]);
  const offers = useMemo(
    () => [...(sheet ? ownOffers(sheet, registry) : []), ...shipped],
    [sheet, registry, shipped],
  );
  const { placeInView } = usePlacing();
  const found = search(offers, query);
  const families = [...new Set(offers.map(({ family }) => family))];
  return (
    <nav className="palette" aria-label="Blocks">
      <input
        type="search"
        aria-label="Search blocks"
        placeholder={`Search ${offers.length} blocks  ( / )`}
        value={query}
        onChange={({ target }) => setQuery(target.value)}
        onKeyDown={({ key }) =>
          key === "Enter" && query.trim() && found.length > 0 && placeInView(found[0].type)
        }
      />
      <div className="scrolls">
        {query.trim() ? (
          <Offers offers={found} onPick={placeInView} />
        ) : (
          families.map((name) => {
            const members = offers.filter(({ family }) => family === name);
            return (
              <details key={name}>
                <summary>
                  {name} <small>{members.length}</small>
                </summary>
                <Offers offers={members} onPick={placeInView} />
              </details>
            );
          })
        )}
        {found.length === 0 && <p className="empty">No block matches.</p>}
      </div>
    </nav>
  );
}
