import { byId, html, show } from "./dom.js";
import { amount, greeks, signed } from "./format.js";
import { cells, note, table } from "./widgets.js";

const mostRows = 200;

/** @param {Greeks} values */
const figures = values => greeks.map(({ key }) => signed(values[key]));

const headers = greeks.map(({ name }) => name);

/** @param {string} curve @param {{tenor: string, dv01: number}[]} tenors */
const tenorTable = (curve, tenors) =>
  html("div", { class: "scroll" }, table(["DV01 by tenor", ...tenors.map(each => each.tenor)], [[curve, ...tenors.map(each => signed(each.dv01))]]));

/** @param {Forecast} forecast */
export function showGreeks({ greeks: whole, underlyings = [], currency, incomplete }) {
  byId("greeks-card").hidden = !whole;
  if (!whole) return;
  const rows = underlyings.slice(0, mostRows).map(part => [part.underlying, ...figures(part.greeks), part.quantity == null ? "" : signed(part.quantity)]);
  const total = html("tr", { class: "total" }, ...cells([incomplete ? "Book, incomplete" : "Book", ...figures(whole), ""]));
  show("greeks",
    html("div", { class: "scroll" }, table(["Underlying", ...headers, "Delta in units"], [total, ...rows])),
    underlyings.length > mostRows && note(`And ${underlyings.length - mostRows} more.`),
    ...underlyings.map(part => !!part.tenors?.length && tenorTable(part.underlying, part.tenors)),
    note(`In ${currency}. Gamma is what a rise of 1% adds to the delta. Vega is for one point more of volatility, theta for a calendar day, and DV01 for a fall of one basis point.`));
}

/** The options and bonds of an attribution, those that add most to the ES first. @param {Forecast} forecast */
export function positionGreeks({ contributions }) {
  const parts = contributions.filter(part => part.greeks).toSorted((a, b) => Math.abs(b.es) - Math.abs(a.es));
  const rows = parts.slice(0, mostRows).map(part => [part.symbol, ...figures(/** @type {Greeks} */ (part.greeks)), amount(part.es)]);
  return [
    rows.length === 0 ? note("No option or bond of this book has a share of its risk yet.") : html("div", { class: "scroll" }, table(["Option or bond", ...headers, "ES"], rows)),
    parts.length > mostRows && note(`And ${parts.length - mostRows} smaller.`),
  ];
}
