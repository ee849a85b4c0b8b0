import { html, show } from "./dom.js";
import { amount, horizon, isRisk, level, measure, moment } from "./format.js";
import { overruns, spells } from "./incidents.js";
import { badge, bookLink, note } from "./widgets.js";

/** @import { Overrun, Spell } from "./incidents.js" */
/** @import { Tone } from "./widgets.js" */

/**
 * @typedef {object} Row
 * @property {Breach} about
 * @property {string} latest The time of its last event.
 * @property {boolean} open
 * @property {Tone} tone
 * @property {string} title
 * @property {string} text
 */

const mostOpen = 100, mostPast = 30;

/** @param {Breach} breach */
function title({ kind, measure: name = "", symbol }) {
  /** @type {Record<string, string>} */
  const doubts = { health: "Model health", split: `Split of ${symbol}`, price: `Price of ${symbol}`, failure: "Failure" };
  /** @type {Record<string, string>} */
  const titles = { limit: `${measure(name)} limit`, "limit-warning": `${measure(name)} warning`, model: doubts[name] ?? "Model" };
  return titles[kind] ?? kind;
}

/** @param {Breach} breach */
function largest({ contributors }) {
  return contributors?.length ? `; most from ${contributors.slice(0, 3).map(part => part.symbol).join(", ")}` : "";
}

/** @param {Breach} breach @param {UniverseStatus | undefined} universe */
function figures(breach, universe) {
  if (breach.kind === "model" || breach.observed == null) return breach.message ?? "";
  const over = isRisk(breach.measure) ? ` over ${horizon(universe)}` : "";
  return `${amount(breach.observed)}${over} against ${amount(breach.threshold)}${largest(breach)}`;
}

/** A second time, without its date if that is the first's. @param {Breach} later @param {Breach} first */
const then = (later, first) => (later.time.slice(0, 10) === first.time.slice(0, 10) ? later.time.slice(11, 19) : moment(later.time));

/** @param {Spell} spell @param {UniverseStatus | undefined} universe @returns {Row} */
function spellRow({ first, opened, cleared, warning }, universe) {
  const span = moment(first.time) + (opened && cleared ? ` to ${then(cleared, opened)}` : "");
  const row = { about: first, latest: (cleared ?? first).time, text: `${span} · ${figures(first, universe)}` };
  if (!cleared) return { ...row, open: true, tone: first.kind === "limit-warning" ? "warning" : "bad", title: `${title(first)}: open` };
  return warning && !warning.cleared
    ? { ...row, open: true, tone: "warning", title: `${title(first)}: cleared, warning open` }
    : { ...row, open: false, tone: "good", title: `${title(first)}: cleared` };
}

/** @param {Overrun} overrun @param {Breach} about @param {UniverseStatus | undefined} universe @returns {Row} */
function overrunRow({ exception, warning }, about, universe) {
  const at = level(about.confidence ?? 0);
  const loss = `loss of ${amount(about.observed)} against a VaR of ${amount(about.threshold)} over ${horizon(universe, about.horizon)}`;
  const warned = exception && warning ? `; passed the ${level(warning.confidence ?? 0)} VaR at ${then(warning, exception)}` : "";
  return {
    about,
    latest: about.time,
    open: false,
    tone: "plain",
    title: exception ? `${at} exception` : `Loss beyond the ${at} VaR`,
    text: `${moment(about.time)} · ${loss}${largest(about)}${warned}`,
  };
}

/** @param {Row} row */
const item = ({ about: { universe, book }, tone, title, text }) =>
  html("li", {},
    html("div", { class: "heading" }, book ? bookLink({ universe, book }) : html("span", {}, universe), badge(tone, title)),
    note(text));

/**
 * One row for each thing that happened: the open ones first, then the latest. A period that passed only a lower confidence is left out.
 * @param {Breach[]} breaches oldest first within each universe
 * @param {UniverseStatus[]} universes
 */
export function showBreaches(breaches, universes) {
  const universeOf = (/** @type {Breach} */ breach) => universes.find(each => each.name === breach.universe);
  const rows = spells(breaches).map(spell => spellRow(spell, universeOf(spell.first)));
  for (const overrun of overruns(breaches)) {
    const about = overrun.exception ?? overrun.warning;
    if (about && (overrun.warning || (about.confidence ?? 1) >= (universeOf(about)?.confidence ?? 0))) rows.push(overrunRow(overrun, about, universeOf(about)));
  }
  rows.reverse().sort((a, b) => Date.parse(b.latest) - Date.parse(a.latest));
  const open = rows.filter(row => row.open);
  show("breaches",
    open.length === 0 && note("None is open."),
    open.length > mostOpen && note(`${open.length} are open. These are the latest.`),
    html("ul", { class: "events" }, ...open.slice(0, mostOpen).map(item), ...rows.filter(row => !row.open).slice(0, mostPast).map(item)));
}
