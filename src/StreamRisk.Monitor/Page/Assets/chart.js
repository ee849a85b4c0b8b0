import { byId, show, svg } from "./dom.js";
import { amount, basis, compact, moment, signed } from "./format.js";
import { badge, note, notice, toned } from "./widgets.js";

const height = 210, left = 48, top = 8, bottom = 20;
const pixelsPerBar = 4, fewestSlots = 40, narrowest = 200;

/** Round values, about four of them, between two ends. @param {number} low @param {number} high */
export function ticks(low, high) {
  const power = 10 ** Math.floor(Math.log10((high - low) / 5));
  const step = power * ([1, 2, 5].find(factor => (high - low) / (factor * power) <= 6) ?? 10);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, index) => (first + index) * step);
}

/**
 * @param {ScoredBar[]} bars
 * @param {number} backtested so many of the first are a backtest's
 * @param {number} width
 * @param {UniverseStatus} universe
 */
function plot(bars, backtested, width, universe) {
  const low = 1.05 * Math.min(0, ...bars.map(bar => Math.min(bar.pnl, -bar.es)));
  const high = 1.05 * Math.max(0, ...bars.map(bar => Math.max(bar.pnl, -bar.var))) || -low / 4 || 1;
  const slot = (width - left) / Math.max(bars.length, fewestSlots);
  const x = (/** @type {number} */ index) => Number((width - slot * (bars.length - index)).toFixed(1));
  const y = (/** @type {number} */ value) => Number((top + ((high - value) / (high - low)) * (height - top - bottom)).toFixed(1));
  const steps = (/** @type {"var" | "es"} */ key) =>
    `M${x(0)} ${y(-bars[0][key])}${bars.map((bar, index) => `V${y(-bar[key])}H${x(index + 1)}`).join("")}`;

  const manyDays = universe.bar === "1d" || Date.parse(bars[bars.length - 1].time) - Date.parse(bars[0].time) > 5 * 86_400_000;
  const labelEvery = Math.ceil(110 / slot);
  const breached = (/** @type {ScoredBar} */ bar) => -bar.pnl > bar.var;
  const summary = `${bars.filter(breached).length} exceptions in the last ${bars.length} periods${backtested ? `, of which ${backtested} are a backtest` : ""}`;
  return svg("svg",
    { class: "plot", width, height, role: "img", "aria-label": summary },
    backtested > 0 && svg("rect", { class: "backtest", x: x(0), width: (slot * backtested).toFixed(1), y: 0, height: height - bottom }),
    ...ticks(low, high).flatMap(value => [
      svg("line", { class: "rule", x1: left, x2: width, y1: y(value), y2: y(value) }),
      svg("text", { x: left - 6, y: y(value) + 4, "text-anchor": "end" }, compact(value)),
    ]),
    svg("path", { class: "var", d: `${steps("var")}V${y(0)}H${x(0)}Z` }),
    svg("path", { class: "var-edge", d: steps("var") }),
    svg("path", { class: "es", d: steps("es") }),
    svg("g", {}, ...bars.map((bar, index) =>
      svg("rect", {
        class: `pnl ${breached(bar) ? "bad" : "plain"}`,
        x: x(index + 0.15),
        width: (0.7 * slot).toFixed(1),
        y: y(Math.max(bar.pnl, 0)),
        height: Math.max(Math.abs(y(bar.pnl) - y(0)), 1).toFixed(1),
      }, svg("title", {}, `${moment(bar.time)}${index < backtested ? ", backtest" : ""}\nP&L ${signed(bar.pnl)}\nVaR ${amount(bar.var)}, ES ${amount(bar.es)} (${basis(universe)})`)))),
    slot * backtested > 190 && svg("text", { class: "backtest-label", x: x(0) + 6, y: 14 }, "Backtest of today's positions"),
    ...bars.map((bar, index) => (bars.length - 1 - index) % labelEvery === 0 && x(index) > 70 &&
      svg("text", { x: x(index + 1), y: height - 4, "text-anchor": "end" }, manyDays ? bar.time.slice(0, 10) : bar.time.slice(11, 19))));
}

/** @param {Backtest} backtest */
const backtestNote = ({ model, leftOut, leavesOutDerived }) =>
  note(badge("simulated", "Backtest"),
    ` The purple part is a backtest of today's positions on the history, by the ${model} model. It was never published, and is in no score or breach.`,
    leavesOutDerived && toned("bad", " Today's options and bonds cannot be held through the past."),
    leftOut.length > 0 && toned("bad", ` It leaves out ${leftOut.join(", ")}, on some days or all.`));

/**
 * @param {UniverseStatus} universe
 * @param {ScoredBar[]} published
 * @param {import("./backtest.js").BacktestState} state
 */
export function showChart(universe, published, { backtest, waiting, problem, refusal }) {
  const width = Math.max(byId("chart").clientWidth, narrowest);
  const earlier = backtest?.periods.filter(bar => published.length === 0 || Date.parse(bar.time) < Date.parse(published[0].time)) ?? [];
  const bars = [...earlier, ...published].slice(-Math.floor((width - left) / pixelsPerBar));
  const backtested = Math.max(bars.length - published.length, 0);
  const absence = problem ? notice("warning", problem) : refusal ? note(refusal) : waiting && note("A backtest of today's positions is under way.");
  if (bars.length === 0) {
    show("chart", note("No bar has been scored yet."), absence);
    return;
  }
  show("chart", plot(bars, backtested, width, universe), backtest && backtested > 0 && backtestNote(backtest), absence,
    note(`Each period's P&L against the VaR (band) and ES (dashed) at ${basis(universe)} that were forecast before it. Red is an exception. Times are UTC.`));
}
