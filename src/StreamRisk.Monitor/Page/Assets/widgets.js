import { html, svg } from "./dom.js";
import { address } from "./forecast.js";

/** @import { Child } from "./dom.js" */
/** @typedef {"good" | "warning" | "bad" | "plain" | "simulated" | ""} Tone */

/** @type {Record<LimitUse["state"], Tone>} */
export const limitTones = { ok: "good", warning: "warning", breached: "bad", unknown: "warning" };

/** @param {Tone} tone @param {string} text */
export const badge = (tone, text) => html("span", { class: `badge ${tone}` }, text);

/** @param {Tone} tone @param {Child[]} content */
export const notice = (tone, ...content) => html("p", { class: `notice ${tone}` }, ...content);

/** @param {Child[]} content */
export const note = (...content) => html("p", { class: "note" }, ...content);

/** @param {Tone} tone @param {string} text */
export const toned = (tone, text) => html("span", { class: tone ? `toned ${tone}` : undefined }, text);

/** @param {Tone} tone @param {number} share */
export const gauge = (tone, share) =>
  svg("svg", { class: `gauge ${tone}`, "aria-hidden": "true" },
    svg("rect", { width: `${(100 * Math.min(Math.max(share, 0), 1)).toFixed(1)}%`, height: "100%" }));

/** @param {Child[]} cells */
export const cells = cells => cells.map(cell => html("td", {}, cell));

/** @param {string[]} headers @param {(Child[] | Element)[]} rows */
export const table = (headers, rows) =>
  html("table", {},
    html("thead", {}, html("tr", {}, ...headers.map(header => html("th", { scope: "col" }, header)))),
    html("tbody", {}, ...rows.map(row => (Array.isArray(row) ? html("tr", {}, ...cells(row)) : row))));

/** @param {BookKey} key */
export const bookLink = (key, text = key.book) => html("a", { href: `#${address(key)}` }, text);
