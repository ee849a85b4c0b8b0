import { html, show } from "./dom.js";
import { amount, level, measure, moment, percent, range, signed } from "./format.js";
import { headline, used } from "./forecast.js";
import { badge, bookLink, gauge, limitTones, note, notice, table, toned } from "./widgets.js";

/** @import { Child } from "./dom.js" */

const mostContributors = 50;

/** @param {string} name @param {Child} value @param {string} [detail] */
const tile = (name, value, detail) => html("div", {}, html("dt", {}, name), html("dd", {}, value, detail && html("small", {}, detail)));

/** @param {LimitUse} limit */
function limitWords(limit) {
  if (limit.state === "unknown") return "unknown";
  return percent(used(limit)) + (limit.state === "ok" ? " used" : `, ${limit.state}`);
}

/** @param {LimitUse} limit */
const limitUse = limit =>
  html("div", {},
    html("div", { class: "heading" },
      html("span", {}, `${measure(limit.measure)} limit ${amount(limit.limit)}`),
      toned(limitTones[limit.state], limitWords(limit))),
    gauge(limitTones[limit.state], used(limit) ?? 0));

/** What makes a forecast less than it seems. @param {Forecast} forecast */
export const caveats = ({ incomplete, missingSymbols, staleSymbols, model }) => [
  incomplete && notice("bad", missingSymbols?.length
    ? `Incomplete: these figures leave out ${missingSymbols.join(", ")}.`
    : "Incomplete: a message about this book's positions was rejected."),
  staleSymbols.length > 0 && notice("warning", `Carried at an old price: ${staleSymbols.join(", ")}.`),
  model.status !== "ok" && notice("warning", `Model ${model.status}. ${model.detail ?? ""}`),
];

/** @param {Forecast} forecast */
function showSummary(forecast) {
  const { model, kind, pnl, dayPnl, diversification } = forecast;
  const risk = headline(forecast);
  const at = risk ? ` ${level(risk.confidence)}${risk.horizon > 1 ? `, ${risk.horizon} bars` : ""}` : "";
  show("summary",
    html("div", { class: "heading" },
      html("h2", {}, forecast.book),
      html("span", { class: "note" },
        `${forecast.currency} · as of ${moment(forecast.asOf)} UTC `,
        badge(model.status === "ok" ? "plain" : "warning", `${model.name}, fit ${model.version}`))),
    ...caveats(forecast),
    forecast.lossBeyondVar && notice("bad", "The open bar's loss has passed its VaR."),
    html("dl", { class: "tiles" },
      tile(`VaR${at}`, amount(risk?.var), range(risk?.varInterval)),
      tile(`ES${at}`, amount(risk?.es), range(risk?.esInterval)),
      tile(kind === "live" ? "P&L, open bar" : "P&L, last bar", toned((pnl ?? 0) < 0 ? "bad" : "", signed(pnl)), `${signed(dayPnl)} today`),
      tile("Net value", amount(forecast.value)),
      diversification && tile("Diversification", amount(diversification.es), "of ES saved")),
    html("div", { class: "limits" }, ...(forecast.limits ?? []).map(limitUse)));
}

/** @param {Forecast} forecast */
function showContributors(forecast) {
  const total = headline(forecast)?.es ?? 0;
  const parts = forecast.contributions.toSorted((a, b) => Math.abs(b.es) - Math.abs(a.es));
  const largest = Math.abs(parts[0]?.es) || 1;
  const hidden = parts.length - mostContributors;
  show("contributors",
    parts.length === 0 ? note("None yet.") : table(["Symbol", "Exposure", "ES", "Share", ""], parts.slice(0, mostContributors).map(part =>
      [part.symbol, amount(part.exposure), amount(part.es), percent(part.es / total), gauge(part.es < 0 ? "good" : "", Math.abs(part.es) / largest)])),
    hidden > 0 && note(`And ${hidden} smaller.`),
    parts.some(part => part.es < 0) && note("Green is a hedge: it gains in the book's worst scenarios."),
    forecast.children && table(["Part", "VaR", "ES", "Share"], forecast.children.map(child =>
      [bookLink({ universe: forecast.universe, book: child.book }), amount(child.var), amount(child.es), percent(child.es / total)])));
}

/** @param {Forecast} forecast */
function showRisk({ risk }) {
  const horizons = new Set(risk.map(figure => figure.horizon)).size > 1;
  const withRange = (/** @type {number} */ value, /** @type {number[] | undefined} */ ends) =>
    html("span", {}, amount(value), ends && html("br"), ends && html("small", {}, range(ends)));
  show("risk",
    risk.length === 0 ? note("Unknown until there are prices and enough history.") : table(["Confidence", "VaR", "ES"], risk.map(figure => [
      level(figure.confidence) + (horizons ? `, ${figure.horizon} bar${figure.horizon > 1 ? "s" : ""}` : ""),
      withRange(figure.var, figure.varInterval),
      withRange(figure.es, figure.esInterval),
    ])),
    risk.some(figure => figure.varInterval) && note("Ranges are 95% credible intervals."));
}

/** @param {StressResult[]} results */
export const stressTable = results =>
  table(["Test", "P&L", "5% to 95%"], results.map(result => [
    html("span", {},
      result.name + (result.conditional ? " (the rest follows) " : " "),
      result.incomplete && badge("bad", "incomplete"),
      !!result.missingSymbols?.length && note(`Leaves out ${result.missingSymbols.join(", ")}.`)),
    toned((result.pnl ?? 0) < 0 ? "bad" : "", signed(result.pnl)),
    range(result.pnlRange),
  ]));

/** @param {Forecast} forecast */
export function showBook(forecast) {
  showSummary(forecast);
  showContributors(forecast);
  showRisk(forecast);
  show("stresses", forecast.stresses?.length ? stressTable(forecast.stresses) : null);
}
