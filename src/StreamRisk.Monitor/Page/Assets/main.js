import { api, hasToken, Refusal, setToken } from "./api.js";
import { showBook } from "./book.js";
import { showBreaches } from "./breaches.js";
import { showChart } from "./chart.js";
import { byId, input, show } from "./dom.js";
import { address, headline } from "./forecast.js";
import { aimForms, connectForms } from "./forms.js";
import { showHealth } from "./health.js";
import { showState } from "./state.js";
import { showTree, treeOrder } from "./tree.js";
import { badge, note, notice } from "./widgets.js";

const refreshMs = 1000, patienceMs = 5000;

/** @type {{status: Status, forecasts: Forecast[], breaches: Breach[]} | undefined} */
let desk;
/** @type {{address: string, history: ScoredBar[], models: Models} | undefined} */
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

function renderState() {
  const silentMs = Date.now() - heardAt;
  const lost = failure !== undefined || silentMs > patienceMs + 2 * pauseMs;
  showState(desk?.status, lost ? { seconds: silentMs / 1000, cause: failure } : undefined, chosen()?.universe);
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
  showTree(desk.status, desk.forecasts, forecast);
  showBreaches(desk.breaches, new Map(desk.forecasts.map(each => [each.universe, headline(each)?.confidence ?? 0])));
  document.querySelectorAll("#book > :not(#summary)").forEach(card => card.toggleAttribute("hidden", !forecast));
  if (!forecast) {
    const book = wanted("book");
    show("summary", book === null ? note("No book has a forecast on this instance.") : notice("warning", `${book} has no forecast on this instance.`));
    return;
  }
  showBook(forecast);
  aimForms(forecast);
  if (detail?.address === address(forecast)) {
    showChart(forecast, detail.history);
    showHealth(forecast, detail.models);
  } else {
    ["chart", "health"].forEach(id => show(id, note("Loading…")));
  }
}

async function loadDetail() {
  const forecast = chosen();
  if (!forecast) return;
  const [history, models] = await Promise.all([api.history(forecast), api.models(forecast)]);
  if (address(forecast) === address(chosen() ?? forecast)) detail = { address: address(forecast), history, models };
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
render();
poll();
