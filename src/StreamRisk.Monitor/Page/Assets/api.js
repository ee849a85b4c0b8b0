import { address } from "./forecast.js";

const tokenKey = "streamrisk-token";
const timeoutMs = 20_000;

/** The monitor answered, and said no. */
export class Refusal extends Error {
  /** @param {number} status @param {string} message */
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

export const hasToken = () => sessionStorage.getItem(tokenKey) !== null;

/** @param {string} token */
export const setToken = token => sessionStorage.setItem(tokenKey, token);

/** @param {string} path @param {object} [body] */
async function request(path, body) {
  const headers = new Headers(body ? { "Content-Type": "application/json" } : {});
  if (hasToken()) headers.set("Authorization", `Bearer ${sessionStorage.getItem(tokenKey)}`);
  const options = { method: body ? "POST" : "GET", headers, body: JSON.stringify(body), signal: AbortSignal.timeout(timeoutMs) };
  const response = await fetch(`api/${path}`, { ...options, cache: "no-store" });
  if (response.ok) return response;

  /** @type {Problem} */
  const problem = await response.json().catch(() => ({}));
  throw new Refusal(response.status, problem.detail ?? problem.title ?? `The monitor answered with status ${response.status}.`);
}

/** @param {string} path @param {object} [body] */
const call = async (path, body) => (await request(path, body)).json();

export const api = {
  /** @returns {Promise<Status>} */
  status: () => call("status"),

  /** @returns {Promise<Forecast[]>} */
  forecasts: () => call("forecasts"),

  /** @returns {Promise<Breach[]>} */
  breaches: () => call("breaches"),

  /** @param {BookKey} key @returns {Promise<ScoredBar[]>} */
  history: key => call(`history?${address(key)}`),

  /** @param {BookKey} key @returns {Promise<DayPoint[]>} */
  today: key => call(`today?${address(key)}`),

  /** @param {BookKey} key @returns {Promise<Backtest>} */
  backtest: key => call(`backtest?${address(key)}`),

  /** @param {BookKey} key */
  historyCsv: async key => (await request(`history.csv?${address(key)}`)).blob(),

  /** @param {BookKey} key @returns {Promise<Models>} */
  models: key => call(`models?${address(key)}`),

  /** @param {BookKey} key @param {Record<string, number>} trades @returns {Promise<{before: Forecast, after: Forecast}>} */
  whatIf: ({ universe, book }, trades) => call("what-if", { universe, book, trades }),

  /** @param {BookKey} key @returns {Promise<Forecast>} */
  attribution: key => call(`attribution?${address(key)}`),

  /** @param {BookKey} key @param {StressTest} test @returns {Promise<StressResult>} */
  stress: ({ universe, book }, test) => call("stress", { universe, book, ...test }),

  /** @param {BookKey} key @param {string | undefined} underlying @returns {Promise<Grid>} */
  grid: ({ universe, book }, underlying) => call("grid", { universe, book, underlying }),
};
