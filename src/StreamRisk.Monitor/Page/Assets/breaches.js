import { html, show } from "./dom.js";
import { amount, level, measure, moment } from "./format.js";
import { badge, bookLink, note } from "./widgets.js";

/** @import { Tone } from "./widgets.js" */

const mostOpen = 100, mostPast = 30;

/** @param {Breach} breach */
const subject = ({ kind, universe, book, measure, symbol }) => JSON.stringify([kind, universe, book, measure, symbol]);

/** @param {Breach} breach */
function title(breach) {
  const at = breach.confidence ? `${level(breach.confidence)} ` : "";
  /** @type {Record<string, string>} */
  const doubts = { health: "Model health", split: `Split of ${breach.symbol}`, price: `Price of ${breach.symbol}` };
  /** @type {Record<string, string>} */
  const titles = {
    "var-exception": `${at}exception`,
    "var-warning": `Loss beyond the ${at}VaR`,
    limit: `${measure(breach.measure ?? "")} limit`,
    "limit-warning": `${measure(breach.measure ?? "")} warning`,
    model: doubts[breach.measure ?? ""] ?? "Model",
  };
  return titles[breach.kind] ?? breach.kind;
}

/** @param {Breach} breach @param {boolean} open */
function event(breach, open) {
  /** @type {Tone} */
  const tone = open ? (breach.kind === "limit-warning" ? "warning" : "bad") : breach.state === "cleared" ? "good" : "plain";
  const state = open ? ": open" : breach.state === "occurred" ? "" : `: ${breach.state}`;
  const largest = breach.contributors?.slice(0, 3).map(part => part.symbol).join(", ");
  const figures = breach.kind === "model"
    ? breach.message
    : `${amount(breach.observed)} against ${amount(breach.threshold)}${largest ? `; most from ${largest}` : ""}`;
  return html("li", {},
    html("div", { class: "heading" }, breach.book ? bookLink({ universe: breach.universe, book: breach.book }) : html("span", {}, breach.universe),
      badge(tone, title(breach) + state)),
    note(`${moment(breach.time)} · ${figures ?? ""}`));
}

/**
 * The open ones first, then the latest. Left out are warnings of a limit that is breached, and exceptions at the lower confidences.
 * @param {Breach[]} breaches oldest first within each universe
 * @param {Map<string, number>} levels the highest confidence of each universe
 */
export function showBreaches(breaches, levels) {
  const latestFirst = breaches.toReversed().sort((a, b) => Date.parse(b.time) - Date.parse(a.time));
  const latest = new Map(breaches.map(breach => [subject(breach), breach]));
  const open = new Set(latestFirst.filter(breach => breach.state === "opened" && latest.get(subject(breach)) === breach));
  const past = latestFirst.filter(
    breach => !open.has(breach) && (breach.kind !== "var-exception" || (breach.confidence ?? 1) >= (levels.get(breach.universe) ?? 0)));
  const overtaken = (/** @type {Breach} */ breach) =>
    breach.kind === "limit-warning" && latest.get(subject({ ...breach, kind: "limit" }))?.state === "opened";
  const listed = [...open].filter(breach => !overtaken(breach));
  show("breaches",
    open.size === 0 && note("None is open."),
    listed.length > mostOpen && note(`${listed.length} are open. These are the latest.`),
    html("ul", { class: "events" },
      ...listed.slice(0, mostOpen).map(breach => event(breach, true)),
      ...past.slice(0, mostPast).map(breach => event(breach, false))));
}
