import { byId, html, show } from "./dom.js";
import { duration } from "./format.js";
import { badge, notice } from "./widgets.js";

const graceSeconds = 10, longestQuietSeconds = 900;

/** Forecasts follow prices between bars, so even a daily universe should not be quiet for long. @param {UniverseStatus} universe */
const isQuiet = ({ served, barSeconds, quietSeconds }) => served && (quietSeconds ?? 0) > Math.min(2 * barSeconds, longestQuietSeconds) + graceSeconds;

/** @param {UniverseStatus} universe */
export const isStale = universe => isQuiet(universe) && universe.marketOpen;

/**
 * Says whether what is on the page can be trusted.
 * @param {Status | undefined} status the last that was heard
 * @param {{seconds: number, cause?: string} | undefined} lost since when the monitor has not answered, if it has not
 * @param {string | undefined} shown the universe of the book on show
 */
export function showState(status, lost, shown) {
  const served = status?.universes.filter(universe => universe.served) ?? [];
  const stale = served.filter(isStale);
  const flowing = served.some(universe => universe.quietSeconds != null && !isQuiet(universe));
  const state = lost ? badge("bad", status ? "Stale: no connection" : "No connection")
    : !status ? badge("plain", "Connecting")
    : stale.length > 0 ? badge("bad", "Stale")
    : !status.ready ? badge("warning", "Not ready")
    : flowing ? badge("good", "Live")
    : badge("plain", served.length > 0 && served.every(universe => !universe.marketOpen) ? "Market closed" : "Waiting for prices");
  show("state", status?.simulated && badge("simulated", "Simulated market"), status?.replay && badge("simulated", "Replay"), state);

  // The counters stand apart from the alerts' words, or a screen reader would repeat the alert each second.
  const counter = (/** @type {number} */ seconds) => html("span", { "aria-hidden": "true" }, ` (${duration(seconds)})`);
  show("alerts", ...(lost
    ? [notice("bad", lost.cause ?? "The monitor does not answer.", status && " The figures below are old.", counter(lost.seconds))]
    : [
      status?.ready === false && notice("warning", `The monitor is not ready. ${status.problem ?? ""}`),
      ...stale.map(universe => notice("bad", `No fresh forecast for ${universe.name}: its figures are old.`, counter(universe.quietSeconds ?? 0))),
    ]));
  byId("desk").classList.toggle("old", lost !== undefined || stale.some(universe => universe.name === shown));
}
