import { html, show } from "./dom.js";
import { amount, basis, horizon, isRisk, measure, moment, percent, range, signed } from "./format.js";
import { headline, isBlank, used } from "./forecast.js";
import { showGreeks } from "./greeks.js";
import { noteNotices } from "./notes.js";
import { badge, bookLink, gauge, limitTones, note, notice, table, toned } from "./widgets.js";

/** @import { Child } from "./dom.js" */

const mostContributors = 50;

/** @type {Record<string, string>} */
const factorNames = { price: "Prices", volatility: "Implied volatilities", rate: "Rates", spread: "Spreads", fx: "Currencies", time: "Time" };

/** @param {string} name @param {Child} value @param {string} [detail] */
const tile = (name, value, detail) => html("div", {}, html("dt", {}, name), html("dd", {}, value, detail && html("small", {}, detail)));

/** @param {LimitUse} limit */
function limitWords(limit) {
  if (limit.state === "unknown") return "unknown";
  return percent(used(limit)) + (limit.state === "ok" ? " used" : `, ${limit.state}`);
}

/** @param {LimitUse} limit @param {UniverseStatus} universe */
const limitUse = (limit, universe) =>
  html("div", {},
    html("div", { class: "heading" },
      html("span", {}, `${measure(limit.measure)} limit ${amount(limit.limit)}${isRisk(limit.measure) ? ` (${basis(universe)})` : ""}`),
      toned(limitTones[limit.state], limitWords(limit))),
    gauge(limitTones[limit.state], used(limit) ?? 0));

/** Without what the notes above it say already. @param {Forecast["model"]} model @param {InstrumentNote[]} notes */
function modelNotice({ status, detail = "" }, notes) {
  const rest = notes.reduce((left, { symbol, text }) => left.replace(`${symbol} cannot be priced. ${text}`, "").replace(text, ""), detail).trim();
  return (rest !== "" || detail === "") && notice("warning", `Model ${status}. ${rest}`);
}

/** What makes a forecast less than it seems. @param {Forecast} forecast */
export const caveats = ({ incomplete, missingSymbols, notes, staleSymbols, pending, model }) => [
  incomplete && notice("bad", missingSymbols?.length
    ? `Incomplete: these figures leave out ${missingSymbols.join(", ")}.`
    : "Incomplete: a message about this book's positions was rejected."),
  ...noteNotices(notes ?? []),
  staleSymbols.length > 0 && notice("warning", `Carried at an old price: ${staleSymbols.join(", ")}.`),
  ...(pending ?? []).map(({ symbol, price, time, pnl }) =>
    notice("warning", `One print of ${symbol} at ${price} (${moment(time)}) awaits a second. If it is real, the P&L changes by ${signed(pnl)}.`)),
  model.status !== "ok" && modelNotice(model, notes ?? []),
];

/** @param {Forecast} forecast @param {Breach | undefined} failure */
function troubles(forecast, failure) {
  if (isBlank(forecast)) return [notice("bad", `Failed. ${forecast.model.detail}`)];
  return [failure && notice("bad", `Failed. ${failure.message ?? ""}`), ...caveats(forecast)];
}

/** @param {Forecast} forecast @param {UniverseStatus} universe @param {Breach | undefined} failure */
function showSummary(forecast, universe, failure) {
  const { model, kind, pnl, dayPnl, diversification } = forecast;
  const risk = headline(forecast);
  const at = ` ${basis(universe, risk)}`;
  show("summary",
    html("div", { class: "heading" },
      html("h2", {}, forecast.book),
      html("span", { class: "note" },
        `${forecast.currency} · as of ${moment(forecast.asOf)} UTC `,
        badge(model.status === "ok" ? "plain" : "warning", `${model.name}, fit ${model.version}`))),
    ...troubles(forecast, failure),
    forecast.lossBeyondVar && notice("bad", "The open bar's loss has passed the VaR of the last close."),
    html("dl", { class: "tiles" },
      tile(`VaR${at}`, amount(risk?.var), range(risk?.varInterval)),
      tile(`ES${at}`, amount(risk?.es), range(risk?.esInterval)),
      tile(kind === "live" ? "P&L, open bar" : "P&L, last bar", toned((pnl ?? 0) < 0 ? "bad" : "", signed(pnl)), `${signed(dayPnl)} today`),
      tile("Net value", amount(forecast.value)),
      diversification && tile("Diversification", amount(diversification.es), `of ES saved, ${horizon(universe)}`)),
    html("div", { class: "limits" }, ...(forecast.limits ?? []).map(limit => limitUse(limit, universe))));
}

/** @param {Forecast} forecast @param {UniverseStatus} universe */
function showContributors(forecast, universe) {
  const over = horizon(universe);
  const total = headline(forecast)?.es ?? 0;
  const parts = forecast.contributions.toSorted((a, b) => Math.abs(b.es) - Math.abs(a.es));
  const largest = Math.abs(parts[0]?.es) || 1;
  const hidden = parts.length - mostContributors;
  show("contributors",
    parts.length === 0 ? note(isBlank(forecast) ? "Unknown." : "None yet.") : table(["Symbol", "Exposure", `ES, ${over}`, "Share", ""], parts.slice(0, mostContributors).map(part =>
      [html("span", { class: "symbol" }, part.symbol), amount(part.exposure), amount(part.es), percent(part.es / total), gauge(part.es < 0 ? "good" : "", Math.abs(part.es) / largest)])),
    hidden > 0 && note(`And ${hidden} smaller.`),
    parts.some(part => part.es < 0) && note("Green is a hedge: it gains in the book's worst scenarios."),
    !!forecast.factors?.length && note("The exposure of an option or a bond is its value, and not its delta."),
    !!forecast.factors?.length && table(["Kind of factor", `VaR, ${over}`, `ES, ${over}`, "Share"], forecast.factors.map(part =>
      [factorNames[part.kind] ?? part.kind, amount(part.var), amount(part.es), percent(part.es / total)])),
    forecast.children && table(["Part", `VaR, ${over}`, `ES, ${over}`, "Share"], forecast.children.map(child =>
      [bookLink({ universe: forecast.universe, book: child.book }), amount(child.var), amount(child.es), percent(child.es / total)])));
}

/** @param {Forecast} forecast @param {UniverseStatus} universe */
function showRisk(forecast, universe) {
  const { risk } = forecast;
  const unknown = isBlank(forecast) ? "Unknown." : "Unknown until there are prices and enough history.";
  const withRange = (/** @type {number} */ value, /** @type {number[] | undefined} */ ends) =>
    html("span", {}, amount(value), ends && html("br"), ends && html("small", {}, range(ends)));
  show("risk",
    risk.length === 0 ? note(unknown) : table(["Confidence, horizon", "VaR", "ES"], risk.map(figure => [
      basis(universe, figure),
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

/** @param {Forecast} forecast @param {UniverseStatus} universe @param {Breach | undefined} failure */
export function showBook(forecast, universe, failure) {
  showSummary(forecast, universe, failure);
  showGreeks(forecast);
  showContributors(forecast, universe);
  showRisk(forecast, universe);
  show("stresses", forecast.stresses?.length ? stressTable(forecast.stresses) : null);
}
