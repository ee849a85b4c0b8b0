/** A book as a query string, for the API and for links. @param {BookKey} key */
export const address = ({ universe, book }) => new URLSearchParams({ universe, book }).toString();

/**
 * The figure that limits and contributions refer to: the highest confidence at the first horizon.
 * @param {Forecast} forecast
 * @returns {RiskFigure | undefined}
 */
export const headline = forecast => forecast.risk.toSorted((a, b) => a.horizon - b.horizon || b.confidence - a.confidence)[0];

/** The open breaches that say that a book's figures, or all of a universe's, could not be worked out. @param {Breach[]} breaches oldest first */
export function openFailures(breaches) {
  const latest = new Map(breaches.filter(breach => breach.measure === "failure").map(breach => [JSON.stringify([breach.universe, breach.book]), breach]));
  return [...latest.values()].filter(breach => breach.state === "opened");
}

/** @param {BookKey} key @param {Breach[]} failures */
export const failureOf = ({ universe, book }, failures) => failures.find(failure => failure.universe === universe && (failure.book ?? book) === book);

/** The monitor could not work out any of its figures, which is more than leaving something out. @param {Forecast} forecast */
export const isBlank = ({ model }) => model.detail?.startsWith("The figures could not be worked out") === true;

/** A figure that leaves something out tells nothing of how much of its limit is used. @param {LimitUse} limit */
export const used = limit => (limit.observed == null || limit.state === "unknown" ? undefined : Math.max(limit.observed, 0) / limit.limit);

/**
 * The limit in the worst state, and among those the most used.
 * @param {Forecast} forecast
 * @returns {LimitUse | undefined}
 */
export function tightest(forecast) {
  const rank = { ok: 0, warning: 1, unknown: 2, breached: 3 };
  return forecast.limits?.toSorted((a, b) => rank[b.state] - rank[a.state] || (used(b) ?? 0) - (used(a) ?? 0))[0];
}
