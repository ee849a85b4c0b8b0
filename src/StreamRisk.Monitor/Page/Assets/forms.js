import { api } from "./api.js";
import { caveats, stressTable } from "./book.js";
import { byId, input, show } from "./dom.js";
import { amount, basis, isRisk, measure, moment, percent, signed } from "./format.js";
import { address, headline, used } from "./forecast.js";
import { badge, limitTones, note, notice, table, toned } from "./widgets.js";

/** @import { Child } from "./dom.js" */

/** @type {BookKey | undefined} */
let book;
/** @type {UniverseStatus} */
let universe;

/**
 * Reads "AIG 500, BAC -200". A comma must be followed by a symbol, so that "AIG 1,000" is refused and not read as 1.
 * @param {string} text @param {string} example
 * @returns {[string, number][]}
 */
function amounts(text, example) {
  /** @type {Map<string, number>} */
  const sums = new Map();
  for (const part of text.split(/[,;]/).map(piece => piece.trim().replace("−", "-")).filter(Boolean)) {
    const match = /^(.*[^\s:=])[\s:=]+([+-]?(?:\d+\.?\d*|\.\d+))\s*%?$/.exec(part);
    if (!match) throw new Error(`"${part}" is not a symbol and a number. Write, for example: ${example}`);
    sums.set(match[1], (sums.get(match[1]) ?? 0) + Number(match[2]));
  }
  return [...sums];
}

/** @param {string} name @param {number | undefined} before @param {number | undefined} after */
function change(name, before, after) {
  const difference = before == null || after == null ? undefined : after - before;
  return [name, amount(before), amount(after), toned(!difference ? "" : difference > 0 ? "bad" : "good", signed(difference))];
}

/** @param {BookKey} book @returns {Promise<Child[]>} */
async function whatIf(book) {
  const at = ` ${basis(universe)}`;
  const { before, after } = await api.whatIf(book, Object.fromEntries(amounts(input("trades").value, input("trades").placeholder)));
  const [was, is] = [headline(before), headline(after)];
  const limits = (after.limits ?? []).filter(limit => isRisk(limit.measure)).map(limit => [
    `${measure(limit.measure)} limit used`,
    percent(before.limits?.filter(old => old.measure === limit.measure).map(used)[0]),
    percent(used(limit)),
    badge(limitTones[limit.state], limit.state),
  ]);
  return [
    ...caveats(after),
    table(["", "Before", "After", "Change"], [change(`VaR${at}`, was?.var, is?.var), change(`ES${at}`, was?.es, is?.es), ...limits]),
    note(`As of ${moment(after.asOf)} UTC. Nothing was traded.`),
  ];
}

/** @param {BookKey} book @returns {Promise<Child[]>} */
async function stress(book) {
  const shocks = amounts(input("shocks").value, input("shocks").placeholder);
  const result = await api.stress(book, Object.fromEntries(shocks.map(([symbol, size]) => [symbol, size / 100])), input("conditional").checked);
  return [stressTable([{ ...result, name: shocks.map(([symbol, size]) => `${symbol} ${signed(size)}%`).join(", ") }])];
}

/** Shows only the answer to the latest question, and only beside the book that it is about. @param {string} id @param {typeof whatIf} ask */
function connect(id, ask) {
  let latest = 0;
  byId(id).addEventListener("submit", async event => {
    event.preventDefault();
    const [asked, turn] = [book, ++latest];
    if (asked === undefined) return;
    const answer = await ask(asked).catch(error => [notice("bad", error.message)]);
    if (asked === book && turn === latest) show(`${id}-answer`, ...answer);
  });
}

export function connectForms() {
  connect("what-if", whatIf);
  connect("stress", stress);
}

/** @param {Forecast} forecast @param {UniverseStatus} itsUniverse */
export function aimForms(forecast, itsUniverse) {
  universe = itsUniverse;
  const [first = "SYMBOL", second] = forecast.contributions.map(part => part.symbol).sort();
  input("trades").placeholder = `${first} 500${second ? `, ${second} -200` : ""}`;
  input("shocks").placeholder = `${first} -5`;
  if (book && address(book) === address(forecast)) return;
  book = forecast;
  show("what-if-answer", note("Quantities to buy, or with a minus to sell. They are priced on the latest scenarios, and change nothing."));
  show("stress-answer");
}
