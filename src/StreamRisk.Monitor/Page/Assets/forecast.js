/** A book as a query string, for the API and for links. @param {BookKey} key */
export const address = ({ universe, book }) => new URLSearchParams({ universe, book }).toString();

/**
 * The figure that limits and contributions refer to: the highest confidence at the first horizon.
 * @param {Forecast} forecast
 * @returns {RiskFigure | undefined}
 */
export const headline = forecast => forecast.risk.toSorted((a, b) => a.horizon - b.horizon || b.confidence - a.confidence)[0];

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
