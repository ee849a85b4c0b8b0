import { html } from "./dom.js";
import { notice } from "./widgets.js";

const mostListed = 50;

/** @type {Record<string, string>} */
const titles = {
  unpriced: "Cannot be priced",
  borrowed: "Moves are borrowed",
  "bad-quote": "Quote not used",
  "old-price": "Settled at an old price",
  "thin-curve": "Curve lacks a tenor",
};

/** @param {InstrumentNote} note */
const sentence = ({ symbol, text }) => (text.includes(symbol) ? text : `${symbol}: ${text}`);

/** One notice for each kind of note: the first in full, and the others to unfold. @param {InstrumentNote[]} notes */
export const noteNotices = notes => [...Map.groupBy(notes, note => note.kind)].flatMap(([kind, [first, ...others]]) => [
  notice(kind === "unpriced" ? "bad" : "warning", `${titles[kind] ?? kind}. ${sentence(first)}`),
  others.length > 0 && html("details", { class: "notes" },
    html("summary", {}, `${others.length} more like it`),
    html("ul", {},
      ...others.slice(0, mostListed).map(note => html("li", {}, sentence(note))),
      others.length > mostListed && html("li", {}, `And ${others.length - mostListed} more, in /api/forecasts.`))),
]);
