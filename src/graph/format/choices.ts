// Finds the choice that a value means, however it is spelt.
import type { Value } from "../../block/params.js";
import { didYouMean } from "../diagnostics.js";
import { readNumber } from "../text/typography.js";

const SYNONYMS = new Map([
  ["2psk", "bpsk"],
  ["4psk", "qpsk"],
  ["4qam", "qpsk"],
]);

const loosely = (choice: Value): string =>
  typeof choice === "string" && readNumber(choice) === undefined
    ? choice.toLowerCase().replace(/[\s_‐–−-]/g, "")
    : String(choice);

/** A modulation has several names: QAM-16 is 16qam, and 4-QAM is qpsk. */
function usualName(choice: Value): string {
  const name = loosely(choice).replace(/^(qam|psk)(\d+)$/, "$2$1");
  return SYNONYMS.get(name) ?? name;
}

/** Of choices that mean the same, the one that is spelt most like the value. */
export function matchChoice<Choice extends string | number>(
  choices: readonly Choice[],
  value: Value,
): Choice | undefined {
  return (
    choices.find((choice) => choice === value) ??
    choices.find((choice) => loosely(choice) === loosely(value)) ??
    choices.find((choice) => usualName(choice) === usualName(value))
  );
}

/** Names that start with different numbers, as 32qam and 64qam do, are no misspellings of each other. */
export function suggestChoice(choices: readonly (string | number)[], value: Value): string | undefined {
  const order = parseInt(usualName(value));
  const names = choices.map(String);
  return didYouMean(
    String(value),
    Number.isNaN(order) ? names : names.filter((name) => parseInt(name) === order),
  );
}
