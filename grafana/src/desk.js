import { BOOK, FIGURE, UNIVERSE, confidence, exceptions, frame, horizon, row } from "./frame.js";
import { MONEY, bars, figure, lines } from "./panels.js";

/** @param {string} name @param {string} title @param {string} about */
const greek = (name, title, about) =>
  figure({ title, about, queries: { [title]: `max(streamrisk_greek{${BOOK}, greek="${name}"})` }, width: 4, unit: MONEY });

/** @param {string} name @param {string} title */
const byUnderlying = (name, title) => bars({
  title: `${title} by underlying`,
  about: "The five largest in size, and any with a limit.",
  queries: { "{{underlying}}": `sort_desc(max by (underlying) (streamrisk_underlying_greek{${BOOK}, greek="${name}"}))` },
  width: 8,
  unit: MONEY,
});

export const desk = frame("desk", "desk", "Risk, P&L and limits, in the universe's currency.")
  .withVariable(confidence)
  .withVariable(horizon)
  .annotation(exceptions)
  .withRow(row("$book"))
  .withPanel(figure({
    title: "VaR",
    about: "Value at Risk, as a positive loss.",
    queries: { VaR: `max(streamrisk_var{${FIGURE}})` },
    width: 4,
    unit: MONEY,
  }))
  .withPanel(figure({
    title: "ES",
    about: "Expected Shortfall: the mean loss beyond the VaR.",
    queries: { ES: `max(streamrisk_es{${FIGURE}})` },
    width: 4,
    unit: MONEY,
  }))
  .withPanel(figure({
    title: "Horizon",
    about: "The trading time that each VaR and ES here is over.",
    queries: { Horizon: `$horizon * max(streamrisk_bar_length_seconds{${UNIVERSE}})` },
    width: 3,
    unit: "s",
  }))
  .withPanel(figure({
    title: "Today's P&L",
    about: "Of the trading day so far.",
    queries: { "P&L": `max(streamrisk_day_pnl{${BOOK}})` },
    width: 4,
    unit: MONEY,
    levels: [["red", null], ["green", 0]],
  }))
  .withPanel(figure({
    title: "Net value",
    about: "Long positions less short ones. A future adds 0.",
    queries: { Value: `max(streamrisk_book_value{${BOOK}})` },
    width: 3,
    unit: MONEY,
  }))
  .withPanel(figure({
    title: "Positions",
    about: "Incomplete: the figures leave out a position that cannot be valued, or a message about the book was rejected.",
    queries: { Positions: `max(streamrisk_book_incomplete{${BOOK}})` },
    width: 3,
    states: [["Complete", "green"], ["Incomplete", "red"]],
  }))
  .withPanel(figure({
    title: "Last bar",
    about: "Time since a bar's forecasts last went out. It grows while the market is closed.",
    queries: { Age: `time() - max(streamrisk_last_bar_timestamp_seconds{${UNIVERSE}})` },
    width: 3,
    unit: "s",
  }))
  .withPanel(lines({
    title: "VaR and its limit",
    about: "Limits hold at the highest confidence and first horizon.",
    queries: {
      VaR: `max(streamrisk_var{${FIGURE}})`,
      "VaR limit": `max(streamrisk_limit{${BOOK}, measure="var"})`,
    },
    width: 12,
    unit: MONEY,
  }).axisSoftMin(0))
  .withPanel(lines({
    title: "ES and its limit",
    about: "Limits hold at the highest confidence and first horizon.",
    queries: {
      ES: `max(streamrisk_es{${FIGURE}})`,
      "ES limit": `max(streamrisk_limit{${BOOK}, measure="es"})`,
    },
    width: 12,
    unit: MONEY,
  }).axisSoftMin(0))
  .withPanel(lines({
    title: "The bar's P&L against VaR",
    about: "Sampled at each scrape, so a short bar may not show. The annotations mark every exception.",
    queries: {
      "P&L": `max(streamrisk_pnl{${BOOK}})`,
      "-VaR": `-max(streamrisk_var{${FIGURE}})`,
      "Loss limit": `-max(streamrisk_limit{${BOOK}, measure="loss"})`,
    },
    width: 12,
    unit: MONEY,
  }))
  .withPanel(lines({
    title: "The day's P&L",
    about: "Of the trading day so far.",
    queries: {
      "P&L": `max(streamrisk_day_pnl{${BOOK}})`,
      "Day loss limit": `-max(streamrisk_limit{${BOOK}, measure="day-loss"})`,
    },
    width: 12,
    unit: MONEY,
  }))
  .withPanel(bars({
    title: "Largest contributors to ES",
    about: "The five largest in size, at the highest confidence and first horizon. A hedge is negative.",
    queries: { "{{symbol}}": `sort_desc(max by (symbol) (streamrisk_contribution_es{${BOOK}}))` },
    width: 12,
    unit: MONEY,
  }))
  .withPanel(bars({
    title: "Stress tests",
    about: "P&L of each standing stress test. One that is unknown is absent, and one that leaves out a position is marked.",
    queries: {
      "{{stress}}": `sort(max by (stress) (
        label_replace(streamrisk_stress_pnl{${BOOK}} and streamrisk_stress_incomplete == 1, "stress", "$1 (incomplete)", "stress", "(.*)")
        or streamrisk_stress_pnl{${BOOK}} and streamrisk_stress_incomplete == 0))`,
    },
    width: 12,
    unit: MONEY,
    levels: [["red", null], ["green", 0]],
  }))
  .withRow(row("Options and bonds of $book"))
  .withPanel(greek("delta", "Delta", "The exposure that gains as much in a small move."))
  .withPanel(greek("gamma", "Gamma", "What a rise of 1% in the underlyings adds to the delta."))
  .withPanel(greek("vega", "Vega", "The gain for one point more of implied volatility."))
  .withPanel(greek("theta", "Theta", "The gain in one calendar day in which nothing moves."))
  .withPanel(greek("dv01", "DV01", "The gain if all zero rates fall by one basis point."))
  .withPanel(figure({
    title: "Unpriced",
    about: "Options and bonds that the figures leave out. The notes of the book's forecast say why.",
    queries: { Unpriced: `max(streamrisk_instrument_notes{${BOOK}, kind="unpriced"})` },
    width: 4,
    levels: [["green", null], ["red", 1]],
  }))
  .withPanel(byUnderlying("delta", "Delta"))
  .withPanel(byUnderlying("gamma", "Gamma"))
  .withPanel(byUnderlying("vega", "Vega"))
  .withPanel(bars({
    title: "DV01 by tenor",
    about: "The gain if one tenor's zero rate alone falls by a basis point.",
    queries: { "{{curve}} {{tenor}}": `sort_desc(max by (curve, tenor) (streamrisk_tenor_dv01{${BOOK}}))` },
    width: 8,
    unit: MONEY,
  }))
  .withPanel(bars({
    title: "ES by kind of factor",
    about: "They add up to the ES at the highest confidence and first horizon.",
    queries: { "{{kind}}": `sort_desc(max by (kind) (streamrisk_factor_es{${BOOK}}))` },
    width: 8,
    unit: MONEY,
  }))
  .withPanel(lines({
    title: "Notes on instruments",
    about: "Unpriced, with borrowed moves, with a bad quote, or on a curve that lacks a tenor.",
    queries: { "{{kind}}": `max by (kind) (streamrisk_instrument_notes{${BOOK}})` },
    width: 8,
  }).axisSoftMin(0))
  .withRow(row("All books of $universe"))
  .withPanel(figure({
    title: "Limits that cannot be checked",
    about: "Their figure is unknown, or leaves something out. They are absent from the limit use below.",
    queries: { Limits: `sum(max by (book, measure) (streamrisk_limit_unknown{${UNIVERSE}}))` },
    width: 12,
    levels: [["green", null], ["red", 1]],
  }))
  .withPanel(figure({
    title: "Incomplete books",
    about: "Their figures leave out a position, or a message about them was rejected.",
    queries: { Books: `sum(max by (book) (streamrisk_book_incomplete{${UNIVERSE}}))` },
    width: 12,
    levels: [["green", null], ["red", 1]],
  }))
  .withPanel(bars({
    title: "Limit use",
    about: "The 15 limits that are most used.",
    queries: { "{{book}} {{measure}}": `sort_desc(topk(15, max by (book, measure) (streamrisk_limit_use_ratio{${UNIVERSE}})))` },
    width: 8,
    unit: "percentunit",
    levels: [["green", null], ["orange", 0.8], ["red", 1]],
  }).min(0).max(1))
  .withPanel(bars({
    title: "VaR by book",
    about: "The 15 largest.",
    queries: { "{{book}}": `sort_desc(topk(15, max by (book) (streamrisk_var{${UNIVERSE}, confidence="$confidence", horizon="$horizon"})))` },
    width: 8,
    unit: MONEY,
  }).min(0))
  .withPanel(bars({
    title: "Diversification",
    about: "The ES of a parent's parts, less its own, at the highest confidence and first horizon.",
    queries: { "{{book}}": `sort_desc(topk(15, max by (book) (streamrisk_diversification_es{${UNIVERSE}})))` },
    width: 8,
    unit: MONEY,
  }).min(0));
