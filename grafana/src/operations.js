import { UNIVERSE, frame, row } from "./frame.js";
import { figure, lines, timeline } from "./panels.js";

export const operations = frame("operations", "operations", "Instances, Kafka, feeds and refits.")
  .withRow(row("Now"))
  .withPanel(figure({
    title: "Instances up",
    about: "Those that Prometheus can scrape.",
    queries: { Up: `sum(up{job="streamrisk"})` },
    width: 4,
    levels: [["red", null], ["green", 1]],
  }))
  .withPanel(figure({
    title: "Ready",
    about: "Every instance reaches Kafka and runs both stages.",
    queries: { Ready: "min(streamrisk_ready)" },
    width: 4,
    states: [["No", "red"], ["Yes", "green"]],
  }))
  .withPanel(figure({
    title: "Delivery",
    about: "Exactly once needs a real broker.",
    queries: { Delivery: "min(streamrisk_exactly_once)" },
    width: 4,
    states: [["At least once", "orange"], ["Exactly once", "green"]],
  }))
  .withPanel(figure({
    title: "Alerts firing",
    about: "Both pages and warnings.",
    queries: { Alerts: `count(ALERTS{alertname=~"StreamRisk.*", alertstate="firing"}) or vector(0)` },
    width: 4,
    levels: [["green", null], ["red", 1]],
  }))
  .withPanel(figure({
    title: "Offsets lost",
    about: "Times that Kafka removed records unread, since the instances started.",
    queries: { Lost: "sum(streamrisk_offsets_lost_total)" },
    width: 4,
    levels: [["green", null], ["red", 1]],
  }))
  .withPanel(figure({
    title: "Damaged snapshots",
    about: "Since the instances started.",
    queries: { Damaged: "sum(streamrisk_snapshots_damaged_total)" },
    width: 4,
    levels: [["green", null], ["orange", 1]],
  }))
  .withRow(row("Progress"))
  .withPanel(timeline({
    title: "Stalls",
    about: "A stage that commits nothing, or a universe whose bars are held back for too long. Either fails /readyz.",
    queries: {
      "{{stage}} stage": "max by (stage) (streamrisk_stage_stalled)",
      "Bars of {{universe}}": "max by (universe) (streamrisk_bars_stalled)",
    },
    width: 8,
    states: [["Goes on", "green"], ["Stalled", "red"]],
  }))
  .withPanel(lines({
    title: "Stalled partitions",
    about: "Their work fails, or they have long been unreadable. /api/status gives the cause.",
    queries: {
      "{{topic}} {{partition}}": `max by (topic, partition) (streamrisk_partition_stalled) > 0
        or label_replace(0 * max(streamrisk_partition_stalled), "topic", "None", "", "") unless on () max(streamrisk_partition_stalled) > 0`,
    },
    width: 8,
  }).min(0).decimals(0))
  .withPanel(lines({
    title: "Bars held back",
    about: "For how long a partition has kept a universe's next bar from closing.",
    queries: {
      "{{universe}} {{topic}} {{partition}}": `max by (universe, topic, partition) (streamrisk_bar_held_seconds)
        or on (universe) 0 * max by (universe) (streamrisk_bars_stalled)`,
    },
    width: 8,
    unit: "s",
  }).min(0))
  .withPanel(lines({
    title: "Wait for a commit",
    about: "The time since a stage last had nothing left to commit.",
    queries: { "{{stage}}": "max by (stage) (streamrisk_stage_waiting_seconds)" },
    width: 12,
    unit: "s",
  }).min(0))
  .withPanel(lines({
    title: "Fresh starts of a stage",
    about: "Times in the last 10 minutes that a stage gave up its clients, and started over.",
    queries: { "{{stage}}": "sum by (stage) (increase(streamrisk_stage_failures_total[10m]))" },
    width: 12,
  }).min(0).decimals(0))
  .withRow(row("Input"))
  .withPanel(lines({
    title: "Ticks",
    about: "Ticks read, and what was passed over without fault.",
    queries: {
      Read: "sum(rate(streamrisk_ticks_total[$__rate_interval]))",
      "Ignored: {{reason}}": "sum by (reason) (rate(streamrisk_ticks_ignored_total[$__rate_interval]))",
    },
    width: 8,
    unit: "cps",
  }))
  .withPanel(lines({
    title: "Rejects",
    about: "risk.rejects has each one with its cause.",
    queries: { "{{reason}}": "sum by (reason) (rate(streamrisk_rejects_total[$__rate_interval]))" },
    width: 8,
    unit: "cps",
  }))
  .withPanel(lines({
    title: "Consumer lag",
    about: "Records that a stage has yet to read.",
    queries: { "{{stage}}: {{topic}}": "sum by (stage, topic) (streamrisk_consumer_lag_records)" },
    width: 8,
    unit: "short",
  }).min(0))
  .withRow(row("$universe"))
  .withPanel(timeline({
    title: "Market",
    about: "By the universe's calendar.",
    queries: { Market: `max(streamrisk_market_open{${UNIVERSE}})` },
    width: 8,
    states: [["Closed", "text"], ["Open", "green"]],
  }))
  .withPanel(lines({
    title: "Freshness",
    about: "Time in open sessions since the last price, and time by which the next forecast is late.",
    queries: {
      "Feed quiet": `min(streamrisk_feed_quiet_seconds{${UNIVERSE}})`,
      "Forecast late": `clamp_min(time() - max(streamrisk_next_bar_timestamp_seconds{${UNIVERSE}}), 0)`,
    },
    width: 8,
    unit: "s",
  }))
  .withPanel(timeline({
    title: "Symbols",
    about: "Stale: carried at an old price, or without one.",
    queries: { "{{symbol}}": `max by (symbol) (streamrisk_symbol_stale{${UNIVERSE}})` },
    width: 8,
    states: [["Fresh", "green"], ["Stale", "red"]],
  }))
  .withRow(row("Work"))
  .withPanel(lines({
    title: "Time of a refit",
    about: "The mean over the last hour, for the whole universe.",
    queries: {
      "{{universe}}": "sum by (universe) (rate(streamrisk_fit_duration_seconds_sum[1h])) / sum by (universe) (rate(streamrisk_fit_duration_seconds_count[1h]))",
    },
    width: 8,
    unit: "s",
  }).min(0))
  .withPanel(lines({
    title: "CPU",
    about: "100% is one core.",
    queries: { "{{instance}}": "sum by (instance) (rate(streamrisk_cpu_seconds_total[$__rate_interval]))" },
    width: 8,
    unit: "percentunit",
  }).min(0))
  .withPanel(lines({
    title: "Memory",
    about: "It should level off once the windows are full.",
    queries: {
      "{{instance}} resident": "max by (instance) (streamrisk_resident_memory_bytes)",
      "{{instance}} heap": "max by (instance) (streamrisk_heap_bytes)",
    },
    width: 8,
    unit: "bytes",
  }).min(0));
