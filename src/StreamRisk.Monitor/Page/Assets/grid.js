import { html } from "./dom.js";
import { compact, level, signed } from "./format.js";
import { note, notice } from "./widgets.js";

const shades = 4, mostNamed = 10;

/** @param {number} shock */
const move = shock => (shock > 0 ? "+" : "") + level(shock).replace("-", "−");

/** @param {number | null} pnl @param {number} largest */
function cell(pnl, largest) {
  if (!pnl) return html("td", {}, signed(pnl));
  const shade = Math.ceil((shades * Math.abs(pnl)) / largest);
  return html("td", { class: `heat-${shade} ${pnl < 0 ? "bad" : "good"}`, title: signed(pnl) }, (pnl > 0 ? "+" : "") + compact(pnl));
}

/** @param {string[]} symbols */
const named = symbols => symbols.slice(0, mostNamed).join(", ") + (symbols.length > mostNamed ? ` and ${symbols.length - mostNamed} more` : "");

/** A row for each shock to prices, and a column for each to volatilities. @param {Grid} grid */
export function heatTable({ symbols, prices, volatilities, pnl, incomplete, missingSymbols }) {
  const largest = Math.max(...pnl.flat().map(value => Math.abs(value ?? 0)));
  return [
    incomplete && notice("bad", `Incomplete: these figures leave out ${named(missingSymbols ?? [])}.`),
    html("div", { class: "scroll" },
      html("table", { class: "heat" },
        html("thead", {},
          html("tr", {}, html("th", { scope: "col" }, "Price"), ...volatilities.map(shock => html("th", { scope: "col" }, `Vol. ${move(shock)}`)))),
        html("tbody", {}, ...prices.map((shock, row) =>
          html("tr", {}, html("th", { scope: "row" }, move(shock)), ...pnl[row].map(value => cell(value, largest))))))),
    note(`The P&L if ${named(symbols)} moved at once. A volatility moves by a share of itself: +50% takes 20% to 30%.`),
  ];
}
