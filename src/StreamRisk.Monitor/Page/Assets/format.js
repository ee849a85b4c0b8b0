// What is unknown is a dash, never 0.
const unknown = "–";
const whole = new Intl.NumberFormat("en-US", { maximumFractionDigits: 0 });
const small = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 3 });
const short = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 3, notation: "compact" });

/** @typedef {number | null | undefined} Figure */

/** @param {Figure} value */
export const amount = value => (value == null ? unknown : (Math.abs(value) < 100 ? small : whole).format(value + 0).replace("-", "−"));

/** @param {Figure} value */
export const signed = value => (value != null && value > 0 ? "+" : "") + amount(value);

/** @param {number} value */
export const compact = value => short.format(value + 0).replace("-", "−");

/** @param {Figure} value @param {number} decimals */
export const fixed = (value, decimals) => (value == null ? unknown : value.toFixed(decimals).replace(/^-(?=[0.]*$)/, "").replace("-", "−"));

/** @param {Figure} share */
export const percent = (share, decimals = 0) => (share == null || !Number.isFinite(share) ? unknown : `${fixed(100 * share, decimals)}%`);

/** @param {number} confidence */
export const level = confidence => `${Number((100 * confidence).toFixed(4))}%`;

/** @param {Figure} p */
export const pValue = p => (p != null && p < 0.001 ? "<0.001" : fixed(p, 3));

/** @param {number[] | undefined} ends */
export const range = ends => (ends ? `${amount(ends[0])} to ${amount(ends[1])}` : "");

/** @param {string} time RFC 3339, in UTC */
export const moment = time => `${time.slice(0, 10)} ${time.slice(11, 19)}`;

/** @param {number} seconds */
export function duration(seconds) {
  if (seconds < 120) return `${Math.round(seconds)} s`;
  if (seconds < 7200) return `${Math.round(seconds / 60)} min`;
  const days = seconds / 86_400;
  if (days < 2) return `${Math.round(seconds / 3600)} h`;
  return days < 730 ? `${Math.floor(days)} days` : `${Math.floor(days / 365)} years`;
}

/** "1 day" or "5 minutes". The first horizon, unless one is named. @param {UniverseStatus | undefined} universe @param {number} [bars] */
export function horizon(universe, bars = universe?.horizons[0].bars ?? 1) {
  return universe?.horizons.find(each => each.bars === bars)?.name ?? `${bars} bar${bars === 1 ? "" : "s"}`;
}

/** What a VaR or ES is at: "99%, 1 day". @param {UniverseStatus} universe @param {RiskFigure} [figure] without one, what limits are at */
export const basis = (universe, figure) => `${level(figure?.confidence ?? universe.confidence)}, ${horizon(universe, figure?.horizon)}`;

/** @type {{key: keyof Greeks, name: string}[]} */
export const greeks = [
  { key: "delta", name: "Delta" },
  { key: "gamma", name: "Gamma" },
  { key: "vega", name: "Vega" },
  { key: "theta", name: "Theta" },
  { key: "dv01", name: "DV01" },
];

/** @type {Record<string, string>} */
const measures = { var: "VaR", es: "ES", loss: "Loss", "day-loss": "Day's loss", ...Object.fromEntries(greeks.map(({ key, name }) => [key, name])) };

/** "Vega" for vega, and "SPX vega" for vega:SPX. @param {string} name */
export function measure(name) {
  const [kind, ...underlying] = name.split(":");
  return underlying.length === 0 ? measures[kind] ?? name : `${underlying.join(":")} ${kind === "dv01" ? "DV01" : kind}`;
}

/** @param {string} name a limit's measure */
export const isGreek = name => greeks.some(({ key }) => key === name.split(":")[0]);

/** Whether a limit's measure has a confidence and a horizon. @param {string | undefined} name */
export const isRisk = name => name === "var" || name === "es";
