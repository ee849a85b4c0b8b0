import { api, Refusal } from "./api.js";
import { address } from "./forecast.js";

/** @typedef {{backtest?: Backtest, waiting?: boolean, problem?: string, refusal?: string}} BacktestState */
/** @typedef {{address: string, state: BacktestState, dueAt: number}} Entry */

const renewedMs = 10_000, retriedMs = 2000;

/** @type {Entry | undefined} */
let known;

/** @param {Entry} entry @param {BookKey} book */
async function renew(entry, book) {
  entry.dueAt = Infinity;
  try {
    const backtest = await api.backtest(book);
    entry.state = backtest.refusal ? { refusal: backtest.refusal } : { backtest };
  } catch (error) {
    if (error instanceof Refusal) entry.state = { problem: error.message };
  }
  entry.dueAt = Date.now() + (entry.state.backtest?.model || entry.state.problem || entry.state.refusal ? renewedMs : retriedMs);
}

/**
 * What is known of a book's backtest. It may take seconds, so it is asked for beside the page's other requests, which never wait for it.
 * @param {BookKey} book @param {UniverseStatus} universe @param {() => void} changed
 * @returns {BacktestState}
 */
export function backtestOf(book, universe, changed) {
  if (!universe.hasBacktest) return {};
  if (known?.address !== address(book)) known = { address: address(book), state: { waiting: true }, dueAt: 0 };
  if (Date.now() >= known.dueAt) renew(known, book).then(changed);
  return known.state;
}
