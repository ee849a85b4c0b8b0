import { byId, show, svg } from "./dom.js";
import { amount, basis, compact, moment, signed } from "./format.js";
import { ticks } from "./chart.js";
import { note } from "./widgets.js";

const height = 170, left = 48, right = 8, top = 14, bottom = 20, narrowest = 200;

/** @param {DayPoint[]} points @param {DayPoint | undefined} close @param {number | undefined} limit @param {number} width */
function plot(points, close, limit, width) {
  const values = [...points.map(point => point.var), close?.var, limit].filter(value => value !== undefined);
  const [low, high] = [Math.min(0, ...values), 1.08 * Math.max(0, ...values) || 1];
  const [first, last] = [points[0], points[points.length - 1]];
  const span = Date.parse(last.time) - Date.parse(first.time) || 1;
  const x = (/** @type {DayPoint} */ point) => (width - right - ((Date.parse(last.time) - Date.parse(point.time)) / span) * (width - left - right)).toFixed(1);
  const y = (/** @type {number} */ value) => Number((top + ((high - value) / (high - low)) * (height - top - bottom)).toFixed(1));
  const level = (/** @type {number | undefined} */ value, /** @type {string} */ kind, /** @type {string} */ name, /** @type {number} */ indent) => value === undefined ? [] : [
    svg("line", { class: kind, x1: left, x2: width - right, y1: y(value), y2: y(value) }),
    svg("text", { x: left + indent, y: y(value) - 4 }, name),
  ];

  return svg("svg",
    { class: "plot", width, height, role: "img", "aria-label": `The VaR went from ${amount(first.var)} to ${amount(last.var)}` },
    ...ticks(low, high).flatMap(value => [
      svg("line", { class: "rule", x1: left, x2: width - right, y1: y(value), y2: y(value) }),
      svg("text", { x: left - 6, y: y(value) + 4, "text-anchor": "end" }, compact(value)),
    ]),
    ...level(close?.var, "es", "Last close", 4),
    ...level(limit, "limit bad", "Limit", 80),
    svg("path", { class: "var-edge", d: `M${points.map(point => `${x(point)} ${y(point.var)}`).join("L")}` }),
    ...points.map(point => svg("circle", { class: point === last ? "latest" : "point", cx: x(point), cy: y(point.var), r: 3 },
      svg("title", {}, `${moment(point.time)}\nVaR ${amount(point.var)}, ES ${amount(point.es)}\nP&L today ${signed(point.dayPnl)}`))),
    first !== last && svg("text", { x: left, y: height - 4 }, first.time.slice(11, 19)),
    svg("text", { x: width - right, y: height - 4, "text-anchor": "end" }, last.time.slice(11, 19)));
}

/** @param {Forecast} forecast @param {UniverseStatus} universe @param {DayPoint[]} trail */
export function showToday(forecast, universe, trail) {
  const close = trail.find(point => point.kind === "bar");
  const points = trail.filter(point => point.kind === "live" && point.time !== close?.time);
  const limit = forecast.limits?.find(each => each.measure === "var")?.limit;
  const learned = forecast.intraday?.basis === "today" && forecast.intraday.through
    ? `The model has learned from prices through ${moment(forecast.intraday.through)}.`
    : "The model has learned from no price since the last close, so this is that close's forecast.";
  show("today",
    points.length > 0 && plot(points, close, limit, Math.max(byId("today").clientWidth, narrowest)),
    note(`The VaR at ${basis(universe)}, from each moment on. ${learned} Times are UTC.`));
}
