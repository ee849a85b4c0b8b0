import { byId, html, show } from "./dom.js";
import { duration, moment } from "./format.js";
import { badge, notice } from "./widgets.js";

const graceSeconds = 10, longestQuietSeconds = 900;

// A bar often waits a moment for its last partition, or for a fit.
const briefHoldSeconds = 5;

/** Forecasts follow prices between bars, so even a daily universe should not be quiet for long. @param {UniverseStatus} universe */
const isQuiet = ({ barSeconds, quietSeconds }) => (quietSeconds ?? 0) > Math.min(2 * barSeconds, longestQuietSeconds) + graceSeconds;

/** A replay keeps its own time, whatever the market does today. @param {UniverseStatus} universe @param {Status} status */
const isStale = (universe, status) => universe.served && !status.replay && !universe.failure && universe.marketOpen && isQuiet(universe);

/** @param {UniverseStatus} universe @param {Status} status */
const hasOldPrices = (universe, status) => !status.replay && universe.prices?.old === true;

/** @param {UniverseStatus} universe */
const isHeld = ({ held }) => held !== undefined && (held.stalled || held.seconds >= briefHoldSeconds);

/** @param {UniverseStatus} universe */
export const priceAge = ({ prices }) => (prices ? `${duration(prices.ageSeconds)} old` : "of unknown age");

/** @param {UniverseStatus} universe @param {Status} status */
export const universeBadges = (universe, status) => [
  universe.failure !== undefined && badge("bad", "failed"),
  isHeld(universe) && badge("warning", "held back"),
  isStale(universe, status) && badge("bad", "stale"),
  hasOldPrices(universe, status) && badge("warning", `prices ${priceAge(universe)}`),
  !universe.marketOpen && !status.replay && badge("plain", "closed"),
];

/** The worst that holds of any universe. "Live" needs fresh prices of an open market. @param {Status} status */
function verdict(status) {
  const served = status.universes.filter(universe => universe.served);
  const open = served.filter(universe => universe.marketOpen);
  if (served.some(universe => universe.failure !== undefined)) return badge("bad", "Failed");
  if (served.some(isHeld)) return badge("warning", "Held back");
  if (served.some(universe => isStale(universe, status))) return badge("bad", "Stale");
  if (!status.ready) return badge("warning", "Not ready");
  if (status.replay) return status.replay.done && badge("plain", "Ended");
  if (served.some(universe => hasOldPrices(universe, status))) return badge("warning", "Old prices");
  if (served.length > 0 && open.length === 0) return badge("plain", "Market closed");
  return open.length > 0 && open.every(universe => universe.prices) ? badge("good", "Live") : badge("plain", "Waiting for prices");
}

/** What changes each second stands apart from an alert's words, or a screen reader would repeat the alert. @param {string} text */
const counter = text => html("span", { "aria-hidden": "true" }, ` (${text})`);

/** @param {PartitionStatus} partition */
const partitionName = ({ topic, partition }) => `partition ${partition} of ${topic}`;

/** @param {string} universe @param {Hold} hold */
function holdAlert(universe, { barEnd, by, seconds, stalled }) {
  const waits = by.map(each => `${partitionName(each)}. ${each.cause ?? "It has no later tick, and is not known to be idle."}`);
  return notice(stalled ? "bad" : "warning",
    `The bar of ${universe} that ends at ${moment(barEnd)} UTC waits for ${waits.join(" And for ") || "a fit of the model."}`, counter(duration(seconds)));
}

/** One alert, for the cause and not for its effects. @param {UniverseStatus} universe @param {Status} status */
function universeAlert(universe, status) {
  const { name, failure, held, prices } = universe;
  if (failure !== undefined) return notice("bad", `${name} has failed. ${failure}`);
  if (held && isHeld(universe)) return holdAlert(name, held);
  if (isStale(universe, status)) return notice("bad", `No fresh forecast for ${name}: its figures are old.`, counter(`prices ${priceAge(universe)}`));
  return prices && hasOldPrices(universe, status) && notice("warning",
    `The figures of ${name} rest on old prices: its market has been open since the last.`, counter(`${moment(prices.time)} UTC, ${priceAge(universe)}`));
}

/** @param {Status} status */
function alerts(status) {
  const named = status.universes.filter(isHeld).flatMap(universe => universe.held?.by ?? []).map(partitionName);
  const unread = status.partitions.filter(each => each.cause && !named.includes(partitionName(each)));
  const untold = unread.filter(each => !status.problem?.includes(each.cause ?? ""));
  return [
    ...status.universes.map(universe => universeAlert(universe, status)),
    !status.ready && notice("warning", `The monitor is not ready. ${status.problem ?? ""}`),
    ...(status.ready ? [] : untold.map(each => notice("warning", `Reading ${partitionName(each)} is held up. ${each.cause}`))),
  ];
}

/**
 * Says whether what is on the page can be trusted.
 * @param {Status | undefined} status the last that was heard
 * @param {{seconds: number, cause?: string} | undefined} lost since when the monitor has not answered, if it has not
 * @param {UniverseStatus | undefined} shown the universe of the book on show
 */
export function showState(status, lost, shown) {
  const state = lost ? badge("bad", status ? "Stale: no connection" : "No connection") : status ? verdict(status) : badge("plain", "Connecting");
  show("state", status?.simulated && badge("simulated", "Simulated market"), status?.replay && badge("simulated", "Replay"), state);
  show("age", shown && !lost && `Prices ${priceAge(shown)}`);
  if (lost) {
    show("alerts", notice("bad", lost.cause ?? "The monitor does not answer.", status && " The figures below are old.", counter(duration(lost.seconds))));
  } else {
    show("alerts", ...(status ? alerts(status) : []));
  }
  byId("desk").classList.toggle("old", lost !== undefined || (status !== undefined && shown !== undefined && isStale(shown, status)));
}
