import { html, input, show } from "./dom.js";
import { amount, basis, measure, percent, signed } from "./format.js";
import { failureOf, headline, isBlank, tightest, used } from "./forecast.js";
import { universeBadges } from "./state.js";
import { badge, bookLink, cells, gauge, limitTones, note, table, toned } from "./widgets.js";

/** @import { Child } from "./dom.js" */

const mostRows = 300, deepest = 3;
const names = new Intl.Collator("en", { numeric: true });

/** Parents before their children. @param {Forecast} a @param {Forecast} b */
export function treeOrder(a, b) {
  const [first, second] = [a, b].map(forecast => [forecast.universe, ...forecast.book.split("/")]);
  const fork = first.findIndex((part, index) => part !== second[index]);
  if (fork < 0 || fork >= second.length) return first.length - second.length;
  return names.compare(first[fork], second[fork]) || (first[fork] < second[fork] ? -1 : 1);
}

/** @param {Forecast} forecast @param {Breach[]} failures */
const flags = (forecast, failures) => (isBlank(forecast) ? [badge("bad", "failed")] : [
  failureOf(forecast, failures) && badge("bad", "failed"),
  forecast.incomplete && badge("bad", "incomplete"),
  forecast.staleSymbols.length > 0 && badge("warning", "old price"),
  forecast.pending != null && badge("warning", "pending jump"),
  forecast.model.status !== "ok" && badge("warning", forecast.model.status),
]);

/** @param {Forecast} forecast @param {Breach[]} failures @param {boolean} chosen @param {boolean} nested */
function bookRow(forecast, failures, chosen, nested) {
  const path = forecast.book.split("/");
  const limit = tightest(forecast);
  const name = html("span", {}, bookLink(forecast, (nested && path.at(-1)) || forecast.book), ...flags(forecast, failures));
  const use = limit && html("div", {},
    toned(limitTones[limit.state], `${measure(limit.measure)} ${limit.state === "unknown" ? "unknown" : percent(used(limit))}`),
    gauge(limitTones[limit.state], used(limit) ?? 0));
  return html("tr",
    { class: `depth-${nested ? Math.min(path.length - 1, deepest) : 0}${chosen ? " chosen" : ""}`, "aria-current": chosen ? "true" : undefined },
    ...cells([name, amount(headline(forecast)?.var), toned(forecast.lossBeyondVar ? "bad" : "", signed(forecast.pnl)), use]));
}

/** @param {string} kind @param {Child[]} content */
const wideRow = (kind, ...content) => html("tr", { class: kind }, html("td", { colspan: 4 }, ...content));

/** @param {UniverseStatus} universe */
function elsewhere({ servedBy, books = [] }) {
  const where = servedBy && /^https?:\/\//i.test(servedBy) ? html("a", { href: servedBy, rel: "noreferrer" }, servedBy) : servedBy;
  const listed = books.slice(0, 20).join(", ") + (books.length > 20 ? ` and ${books.length - 20} more` : "");
  return wideRow("universe", badge("warning", "not served here"), ...(where ? [" Served by ", where] : [" No instance is known to serve it"]),
    listed && `: ${listed}`);
}

/** @param {Status} status @param {Forecast[]} forecasts in tree order @param {Breach[]} failures @param {Forecast | undefined} chosen */
export function showTree(status, forecasts, failures, chosen) {
  const filter = input("filter").value.trim().toLowerCase();
  const matching = forecasts.filter(forecast => forecast.book.toLowerCase().includes(filter));
  const rows = status.universes.flatMap(universe => {
    const books = matching.slice(0, mostRows).filter(forecast => forecast.universe === universe.name);
    const title = [universe.name, `${universe.bar} bars`, books[0]?.currency, `VaR ${basis(universe)}`].filter(Boolean).join(" · ");
    return [
      wideRow("universe", title, ...universeBadges(universe, status)),
      ...(universe.served ? books.map(forecast => bookRow(forecast, failures, forecast === chosen, filter === "")) : [elsewhere(universe)]),
    ];
  });
  show("books",
    table(["Book", "VaR", "P&L", "Limit use"], rows),
    matching.length > mostRows && note(`And ${matching.length - mostRows} more. Use the filter to find one.`),
    matching.length === 0 && status.universes.some(universe => universe.served) && note(filter ? "No book matches." : "No forecast yet."));
}
