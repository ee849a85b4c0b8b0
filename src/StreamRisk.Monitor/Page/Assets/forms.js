import { api } from "./api.js";
import { caveats, stressTable } from "./book.js";
import { byId, html, input, show } from "./dom.js";
import { amount, basis, greeks, isGreek, isRisk, measure, moment, percent, signed } from "./format.js";
import { address, headline, used } from "./forecast.js";
import { positionGreeks } from "./greeks.js";
import { heatTable } from "./grid.js";
import { readMoves, readTrades } from "./typed.js";
import { badge, limitTones, note, notice, table, toned } from "./widgets.js";

/** @import { Child } from "./dom.js" */

/** The chosen book's latest forecast. @type {Forecast | undefined} */
let chosen;
/** @type {UniverseStatus} */
let universe;

/** @param {number | undefined} before @param {number | undefined} after */
const difference = (before, after) => (before == null || after == null ? undefined : after - before);

/** @param {string} name @param {number | undefined} before @param {number | undefined} after */
function riskChange(name, before, after) {
  const rise = difference(before, after);
  return [name, amount(before), amount(after), toned(!rise ? "" : rise > 0 ? "bad" : "good", signed(rise))];
}

/** Those that are not 0 throughout. @param {Greeks | undefined} before @param {Greeks | undefined} after */
const greekChanges = (before, after) => greeks.filter(({ key }) => before?.[key] || after?.[key])
  .map(({ key, name }) => [name, signed(before?.[key]), signed(after?.[key]), signed(difference(before?.[key], after?.[key]))]);

/** @param {Forecast} book @returns {Promise<Child[]>} */
async function whatIf(book) {
  const at = ` ${basis(universe)}`;
  const { before, after } = await api.whatIf(book, readTrades(input("trades").value, input("trades").placeholder));
  const [was, is] = [headline(before), headline(after)];
  const limits = (after.limits ?? []).filter(limit => isRisk(limit.measure) || isGreek(limit.measure)).map(limit => [
    `${measure(limit.measure)} limit used`,
    percent(before.limits?.filter(old => old.measure === limit.measure).map(used)[0]),
    percent(used(limit)),
    badge(limitTones[limit.state], limit.state),
  ]);
  return [
    ...caveats(after),
    table(["", "Before", "After", "Change"],
      [riskChange(`VaR${at}`, was?.var, is?.var), riskChange(`ES${at}`, was?.es, is?.es), ...greekChanges(before.greeks, after.greeks), ...limits]),
    note(`As of ${moment(after.asOf)} UTC. Nothing was traded.`),
  ];
}

/** @param {Forecast} book @returns {Promise<Child[]>} */
async function stress(book) {
  const { shocks, shifts, words } = readMoves(input("shocks").value, input("shocks").placeholder, universe.rates);
  const typed = byId("volatility-field").hidden ? NaN : input("volatility").valueAsNumber;
  const volatility = Number.isNaN(typed) ? undefined : typed / 100;
  const name = [...words, volatility !== undefined && `volatilities ${signed(typed)}%`].filter(Boolean).join(", ");
  if (!name) throw new Error(`There is no shock. Write, for example: ${input("shocks").placeholder}`);
  const result = await api.stress(book, { shocks, shifts, volatility, conditional: input("conditional").checked && words.length > 0 });
  return [stressTable([{ ...result, name }])];
}

/** @param {Forecast} book @returns {Promise<Child[]>} */
async function replay(book) {
  const [from, to] = [input("from").value, input("to").value];
  const result = await api.stress(book, { from, to });
  return [
    stressTable([{ ...result, name: `${from} to ${to}` }]),
    result.pnl == null && note("Unknown: the history lacks a close of something that this book depends on."),
  ];
}

/** @param {Forecast} book @returns {Promise<Child[]>} */
const grid = async book => [...heatTable(await api.grid(book, input("underlying").value || undefined)), note(`As of ${moment(book.asOf)} UTC.`)];

/** @param {Forecast} book @returns {Promise<Child[]>} */
async function positions(book) {
  const forecast = await api.attribution(book);
  return [...positionGreeks(forecast), note(`As of ${moment(forecast.asOf)} UTC.`)];
}

const questions = { "what-if": whatIf, stress, replay, grid, positions };

/** Shows only the answer to the latest question, and only beside the book that it is about. @param {string} id @param {typeof whatIf} ask */
function connect(id, ask) {
  let latest = 0;
  byId(id).addEventListener("submit", async event => {
    event.preventDefault();
    const [asked, turn] = [chosen, ++latest];
    if (asked === undefined) return;
    const answer = await ask(asked).catch(error => [notice("bad", error.message)]);
    if (chosen && address(asked) === address(chosen) && turn === latest) show(`${id}-answer`, ...answer);
  });
}

export function connectForms() {
  Object.entries(questions).forEach(([id, ask]) => connect(id, ask));
}

/** @param {Forecast} forecast */
function suggest({ contributions, underlyings }) {
  const [first = "SYMBOL", second] = contributions.map(part => part.symbol).sort();
  input("trades").placeholder = `${first} 500${second ? `, ${second} -200` : ""}`;
  const price = underlyings ? underlyings.find(part => !part.tenors)?.underlying : first;
  const curve = underlyings?.find(part => part.tenors)?.underlying;
  input("shocks").placeholder = [price && `${price} -5`, curve && `${curve} 100bp`].filter(Boolean).join(", ") || "SYMBOL -5";
}

/** Offers only what can be asked of this book. @param {Forecast} forecast */
function offer({ underlyings = [] }) {
  const priced = underlyings.filter(part => !part.tenors);
  const hasOptions = priced.some(({ greeks }) => greeks.vega !== 0 || greeks.gamma !== 0);
  byId("replay").hidden = !universe.hasHistory;
  byId("volatility-field").hidden = !hasOptions;
  byId("grid-card").hidden = !hasOptions;

  // The list may change under the choice.
  const choice = input("underlying").value;
  const names = priced.map(part => part.underlying).sort();
  show("underlying", html("option", { value: "" }, "All prices"), ...names.map(name => html("option", { value: name }, name)));
  const kept = names.includes(choice) ? choice : "";
  if (input("underlying").value !== kept) input("underlying").value = kept;
}

/** @param {Forecast} forecast @param {UniverseStatus} itsUniverse */
export function aimForms(forecast, itsUniverse) {
  const isSameBook = chosen && address(chosen) === address(forecast);
  [chosen, universe] = [forecast, itsUniverse];
  suggest(forecast);
  offer(forecast);
  if (isSameBook) return;
  Object.keys(questions).forEach(id => show(`${id}-answer`));
  show("what-if-answer", note("Quantities to buy, or with a minus to sell. They are priced on the latest scenarios, and change nothing."));
}
