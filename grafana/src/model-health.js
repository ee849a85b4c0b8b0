import { BigValueTextMode } from "@grafana/grafana-foundation-sdk/common";
import { BOOK, FIGURE, UNIVERSE, annotation, confidence, exceptions, frame, horizon, row } from "./frame.js";
import { MONEY, figure, lines, timeline } from "./panels.js";

export const modelHealth = frame("models", "model health", "The trailing backtest, challengers and fits.")
  .withVariable(confidence)
  .withVariable(horizon)
  .annotation(exceptions)
  .annotation(annotation("Refits", "blue", `max(changes(streamrisk_model_version{${UNIVERSE}}[$__rate_interval])) > 0`, "A fit was adopted").enable(false))
  .withRow(row("Now"))
  .withPanel(figure({
    title: "Model",
    about: "ok, warming (too little history), stale (a refit is late or failed) or fallback (a simpler model stands in).",
    queries: { "{{status}}": `max by (status) (streamrisk_model_status{${UNIVERSE}}) == 1` },
    width: 5,
  }).textMode(BigValueTextMode.Name))
  .withPanel(figure({
    title: "Health of $book",
    about: "The verdict of the trailing backtest, at the highest confidence and first horizon.",
    queries: { Health: `max(streamrisk_breach_open{${BOOK}, kind="model"}) or 0 * max(streamrisk_book_incomplete{${BOOK}})` },
    width: 5,
    states: [["No fault found", "green"], ["Unhealthy", "red"]],
  }))
  .withPanel(figure({
    title: "Recent exceptions",
    about: "At the highest confidence, in the last 20 scored periods.",
    queries: { Exceptions: `max(streamrisk_recent_exceptions{${BOOK}})` },
    width: 5,
    levels: [["green", null], ["orange", 2], ["red", 4]],
  }))
  .withPanel(figure({
    title: "Scored periods",
    about: "The length of the trailing window so far.",
    queries: { Periods: `max(streamrisk_backtest_bars{${FIGURE}})` },
    width: 5,
  }))
  .withPanel(figure({
    title: "Age of the fit",
    about: "Bars since the window of the fit in force.",
    queries: { Bars: `max(streamrisk_fit_age_bars{${UNIVERSE}})` },
    width: 4,
  }))
  .withRow(row("Trailing backtest of $book"))
  .withPanel(lines({
    title: "Exception rate",
    about: "A correct model stays near 1 - confidence.",
    queries: {
      "{{model}}": `max by (model) (streamrisk_backtest_breach_ratio{${FIGURE}})`,
      Expected: "vector(1 - $confidence)",
    },
    width: 12,
    unit: "percentunit",
  }).min(0))
  .withPanel(lines({
    title: "p-values",
    about: "Of the tests of the exceptions' number and independence. Under the line, a test rejects at 5%.",
    queries: { "{{model}} {{test}}": `max by (model, test) (streamrisk_backtest_p_value{${FIGURE}})` },
    width: 12,
    levels: [["transparent", null], ["red", 0.05]],
  }).min(0).max(1))
  .withPanel(lines({
    title: "Pinball loss",
    about: "The score of the VaR. Lower is better.",
    queries: { "{{model}}": `max by (model) (streamrisk_backtest_pinball_loss{${FIGURE}})` },
    width: 8,
    unit: MONEY,
  }))
  .withPanel(lines({
    title: "Fissler-Ziegel loss",
    about: "The score of VaR and ES together. Lower is better.",
    queries: { "{{model}}": `max by (model) (streamrisk_backtest_fissler_ziegel_loss{${FIGURE}})` },
    width: 8,
  }))
  .withPanel(lines({
    title: "Tail loss over ES",
    about: "The mean loss on exceptions over their mean ES. Above 1, ES is too small.",
    queries: { "{{model}}": `max by (model) (streamrisk_backtest_es_ratio{${FIGURE}})` },
    width: 8,
    levels: [["transparent", null], ["red", 1]],
  }))
  .withPanel(lines({
    title: "Challengers against the model",
    about: "Diebold-Mariano on pinball loss. Under the line, the challenger is better at 5%.",
    queries: { "{{model}}": `max by (model) (streamrisk_backtest_diebold_mariano{${FIGURE}})` },
    width: 12,
    levels: [["transparent", null], ["red", -1.96]],
  }))
  .withPanel(timeline({
    title: "Basel traffic light",
    about: "By the number of exceptions in the window.",
    queries: { "{{model}}": `max by (model) (streamrisk_backtest_basel_zone{${FIGURE}})` },
    width: 12,
    states: [["Green", "green"], ["Yellow", "yellow"], ["Red", "red"]],
  }))
  .withRow(row("Fits of $universe"))
  .withPanel(lines({
    title: "R-hat",
    about: "Of each symbol's latest fit. Near 1, the chains agree.",
    queries: { "{{symbol}}": `max by (symbol) (streamrisk_fit_diagnostic{${UNIVERSE}, diagnostic="rhat"})` },
    width: 8,
  }).decimals(3))
  .withPanel(lines({
    title: "Effective sample size",
    about: "Of each symbol's latest fit, for its worst parameter.",
    queries: { "{{symbol}}": `max by (symbol) (streamrisk_fit_diagnostic{${UNIVERSE}, diagnostic="essBulk"})` },
    width: 8,
  }).min(0))
  .withPanel(lines({
    title: "Fits in the last hour",
    about: "Of a symbol or of the dependence. risk.models says why one was rejected.",
    queries: { "{{outcome}}": `sum by (outcome) (increase(streamrisk_fits_total{${UNIVERSE}}[1h]))` },
    width: 8,
  }).decimals(0));
