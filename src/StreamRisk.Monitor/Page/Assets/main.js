import { api, hasToken, Refusal, setToken } from "./api.js";
import { backtestOf } from "./backtest.js";
import { showBook } from "./book.js";
import { showBreaches } from "./breaches.js";
import { showChart } from "./chart.js";
import { byId, input, show } from "./dom.js";
import { aimDownload, connectDownload } from "./download.js";
import { address, failureOf, openFailures } from "./forecast.js";
import { aimForms, connectForms } from "./forms.js";
import { showHealth } from "./health.js";
import { showState } from "./state.js";
import { showToday } from "./today.js";
import { showTree, treeOrder } from "./tree.js";
import { badge, note, notice } from "./widgets.js";

const refreshMs = 1000, patienceMs = 5000;

/** @type {{status: Status, forecasts: Forecast[], breaches: Breach[]} | undefined} */
let desk;
/** @type {{address: string, history: ScoredBar[], today: DayPoint[], models: Models} | {address: string, problem: string} | undefined} */
let detail;
/** @type {string | undefined} */
let failure;
let heardAt = Date.now(), pauseMs = refreshMs, signedOut = false;

/** @param {keyof BookKey} part */
const wanted = part => new URLSearchParams(location.hash.slice(1)).get(part);

/** The book that the address names, or else the first. */
function chosen() {
  const [universe, book] = [wanted("universe"), wanted("book")];
  return desk?.forecasts.find(forecast => (universe ?? forecast.universe) === forecast.universe && (book ?? forecast.book) === forecast.book);
}

/** @param {BookKey | undefined} book */
const universeOf = book => desk?.status.universes.find(universe => universe.name === book?.universe);

function renderState() {
  const silentMs = Date.now() - heardAt;
  const lost = failure !== undefined || silentMs > patienceMs + 2 * pauseMs;
  showState(desk?.status, lost ? { seconds: silentMs / 1000, cause: failure } : undefined, universeOf(chosen()));
}

function render() {
  byId("sign-in").hidden = !signedOut;
  byId("desk").hidden = signedOut || !desk;
  if (signedOut) {
    show("state", badge("warning", "Signed out"));
    show("alerts");
    return;
  }
  renderState();
  if (!desk) return;

  const forecast = chosen();
  const universe = universeOf(forecast);
  const failures = openFailures(desk.breaches);
  showTree(desk.status, desk.forecasts, failures, forecast);
  showBreaches(desk.breaches, desk.status.universes);
  document.querySelectorAll("#book > :not(#summary)").forEach(card => card.toggleAttribute("hidden", !forecast));
  if (!forecast || !universe) {
    const book = wanted("book");
    show("summary", book === null ? note("No book has a forecast on this instance.") : notice("warning", `${book} has no forecast on this instance.`));
    return;
  }
  showBook(forecast, universe, failureOf(forecast, failures));
  aimForms(forecast, universe);
  aimDownload(forecast);
  renderDetail(forecast, universe);
}

/** @param {Forecast} book @param {UniverseStatus} universe */
function renderDetail(book, universe) {
  byId("today-card").hidden = !book.intraday;
  const loaded = detail?.address === address(book) ? detail : undefined;
  if (loaded && "history" in loaded) {
    showChart(universe, loaded.history, backtestOf(book, universe, render));
    showToday(book, universe, loaded.today);
    showHealth(universe, loaded.models);
  } else {
    ["today", "chart", "health"].forEach(id => show(id, loaded ? notice("warning", `Unknown. ${loaded.problem}`) : note("Loading…")));
  }
}

/** A refusal about one book says nothing against the connection. @param {Forecast} book */
async function fetchDetail(book) {
  try {
    const [history, today, models] = await Promise.all([api.history(book), book.intraday ? api.today(book) : [], api.models(book)]);
    return { address: address(book), history, today, models };
  } catch (error) {
    if (error instanceof Refusal && error.status !== 401) return { address: address(book), problem: error.message };
    throw error;
  }
}

async function loadDetail() {
  const forecast = chosen();
  if (!forecast) return;
  const fetched = await fetchDetail(forecast);
  if (fetched.address === address(chosen() ?? forecast)) detail = fetched;
}

/** @param {() => Promise<void>} load */
async function attempt(load) {
  try {
    await load();
  } catch (error) {
    failure = error instanceof Refusal ? error.message : "The monitor does not answer.";
    if (error instanceof Refusal && error.status === 401 && !signedOut) {
      signedOut = true;
      byId("sign-in-problem").hidden = !hasToken();
    }
  }
  render();
}

async function loadDesk() {
  const started = Date.now();
  const [status, forecasts, breaches] = await Promise.all([api.status(), api.forecasts(), api.breaches()]);
  const served = new Set(status.universes.filter(universe => universe.served).map(universe => universe.name));
  desk = { status, forecasts: forecasts.filter(forecast => served.has(forecast.universe)).sort(treeOrder), breaches };
  await loadDetail();
  // With thousands of books an answer is large, and the page must not keep the monitor busy.
  [heardAt, pauseMs, failure] = [Date.now(), Math.min(Math.max(refreshMs, 3 * (Date.now() - started)), 10 * refreshMs), undefined];
}

async function poll() {
  try {
    if (!signedOut) await attempt(loadDesk);
  } finally {
    setTimeout(poll, pauseMs);
  }
}

byId("sign-in").addEventListener("submit", event => {
  event.preventDefault();
  setToken(input("token").value.trim());
  [input("token").value, signedOut] = ["", false];
  attempt(loadDesk);
});
addEventListener("hashchange", () => {
  render();
  byId("summary").scrollIntoView({ block: "nearest" });
  attempt(loadDetail);
});
addEventListener("resize", render);
input("filter").addEventListener("input", render);
setInterval(() => signedOut || renderState(), refreshMs);
connectForms();
connectDownload();
render();
poll();
