# The scrape job must be named streamrisk. Each alert has an entry in docs/runbook.md and a test in tests/.
#
# critical pages someone; warning does not. An alert that can page is a warning while the market is closed, and turns
# critical when it opens. If Prometheus cannot tell, it pages.
groups:
  - name: streamrisk
    rules:
      # Present while no universe opens within 30 minutes. With every instance down, their last word stands.
      - record: streamrisk:markets_closed:seconds
        expr: |
          (
            min(streamrisk_next_open_timestamp_seconds)
            or min(max by (universe) (last_over_time(streamrisk_next_open_timestamp_seconds[5d])))
          ) - time() > 1800

      # The second half keeps a restart or an outage, of up to an hour, from looking like a breach that cleared.
      - alert: StreamRiskLimitBreached
        expr: |
          max by (universe, book, measure) (streamrisk_breach_open{kind="limit"})
          or (
            max by (universe, book, measure) (ALERTS{alertname="StreamRiskLimitBreached"})
            and on (universe) present_over_time(streamrisk_model_version[1h])
            unless on (universe) streamrisk_model_version
          )
        labels: &pages-while-its-market-is-open
          severity: '{{ if query (printf "streamrisk_market_open{universe=%q} == 0 or streamrisk:markets_closed:seconds" $labels.universe) }}warning{{ else }}critical{{ end }}'
        annotations:
          summary: "{{ $labels.book }} in {{ $labels.universe }} is over its {{ $labels.measure }} limit"
          runbook: docs/runbook.md#streamrisklimitbreached

      - alert: StreamRiskLimitNear
        expr: |
          max by (universe, book, measure) (streamrisk_breach_open{kind="limit-warning"})
          unless on (universe, book, measure) streamrisk_breach_open{kind="limit"}
        for: 1m
        labels: &never-pages
          severity: warning
        annotations:
          summary: "{{ $labels.book }} in {{ $labels.universe }} is near its {{ $labels.measure }} limit"
          runbook: docs/runbook.md#streamrisklimitnear

      # A book that is incomplete has an alert of its own, which names the cause.
      - alert: StreamRiskLimitUnknown
        expr: |
          max by (universe, book, measure) (streamrisk_limit_unknown) == 1
          unless on (universe, book) streamrisk_book_incomplete == 1
        for: 30m
        labels: *never-pages
        annotations:
          summary: "The {{ $labels.measure }} limit of {{ $labels.book }} in {{ $labels.universe }} cannot be checked"
          runbook: docs/runbook.md#streamrisklimitunknown

      - alert: StreamRiskBookIncomplete
        expr: max by (universe, book) (streamrisk_book_incomplete) == 1
        for: 5m
        labels: *never-pages
        annotations:
          summary: "The risk of {{ $labels.book }} in {{ $labels.universe }} leaves out a position"
          runbook: docs/runbook.md#streamriskbookincomplete

      # At 99%, four exceptions in 20 periods. A correct model is in that state 0.004% of the time.
      - alert: StreamRiskExceptionsClustered
        expr: min by (universe, book) (streamrisk_recent_exceptions_p_value) < 0.0001
        labels: *never-pages
        annotations:
          summary: "{{ $labels.book }} in {{ $labels.universe }} has a cluster of VaR exceptions"
          runbook: docs/runbook.md#streamriskexceptionsclustered

      - alert: StreamRiskModelUnhealthy
        expr: max by (universe, book) (streamrisk_breach_open{kind="model", measure="health"})
        labels: *never-pages
        annotations:
          summary: "The model fails its trailing backtest on {{ $labels.book }} in {{ $labels.universe }}"
          runbook: docs/runbook.md#streamriskmodelunhealthy

      - alert: StreamRiskSplitSuspected
        expr: max by (universe, symbol) (streamrisk_breach_open{kind="model", measure="split"})
        labels: *never-pages
        annotations:
          summary: "{{ $labels.symbol }} in {{ $labels.universe }} moved as if it had split"
          runbook: docs/runbook.md#streamrisksplitsuspected

      - alert: StreamRiskPriceSuspected
        expr: max by (universe, symbol) (streamrisk_breach_open{kind="model", measure="price"})
        labels: *never-pages
        annotations:
          summary: "A price of {{ $labels.symbol }} in {{ $labels.universe }} is in doubt"
          runbook: docs/runbook.md#streamriskpricesuspected

      - alert: StreamRiskFiguresFailed
        expr: max by (universe, book) (streamrisk_breach_open{kind="model", measure="failure"})
        for: 1m
        labels: *pages-while-its-market-is-open
        annotations:
          summary: "Figures of {{ $labels.universe }}{{ with $labels.book }} {{ . }}{{ end }} could not be worked out"
          runbook: docs/runbook.md#streamriskfiguresfailed

      - alert: StreamRiskRefitsFailing
        expr: |
          max by (universe) (streamrisk_model_status{status=~"stale|fallback"}) == 1
          or (
            sum by (universe) (increase(streamrisk_fits_total{outcome="rejected"}[1h])) >= 3
            and sum by (universe) (increase(streamrisk_fits_total{outcome="rejected"}[1h]))
              / sum by (universe) (increase(streamrisk_fits_total[1h])) > 0.25
          )
        for: 15m
        labels: *never-pages
        annotations:
          summary: "Refits of {{ $labels.universe }} fail or come too late"
          runbook: docs/runbook.md#streamriskrefitsfailing

      # The gauge counts only the time that the market was open.
      - alert: StreamRiskFeedStale
        expr: |
          min by (universe) (streamrisk_feed_quiet_seconds) > max by (universe) (streamrisk_bar_length_seconds) + 120
          and on (universe) streamrisk_market_open == 1
        labels: *pages-while-its-market-is-open
        annotations:
          summary: "{{ $labels.universe }} gets no prices though its market is open"
          runbook: docs/runbook.md#streamriskfeedstale

      - alert: StreamRiskSymbolStale
        expr: max by (universe, symbol) (streamrisk_symbol_stale) == 1 and on (universe) streamrisk_market_open == 1
        for: 10m
        labels: *never-pages
        annotations:
          summary: "{{ $labels.symbol }} in {{ $labels.universe }} is carried at an old price"
          runbook: docs/runbook.md#streamrisksymbolstale

      # The calendar says when the next bar is due, so nights, weekends and holidays do not count.
      - alert: StreamRiskNoFreshForecast
        expr: |
          time() - max by (universe) (streamrisk_next_bar_timestamp_seconds)
          > max by (universe) (streamrisk_bar_length_seconds) / 10 + 180
        labels: *pages-while-its-market-is-open
        annotations:
          summary: "A forecast of {{ $labels.universe }} is overdue"
          runbook: docs/runbook.md#streamrisknofreshforecast

      - alert: StreamRiskBarsStalled
        expr: max by (universe) (streamrisk_bars_stalled) == 1
        for: 1m
        labels: *pages-while-its-market-is-open
        annotations:
          summary: "The bars of {{ $labels.universe }} are held back"
          runbook: docs/runbook.md#streamriskbarsstalled

      - alert: StreamRiskUniverseUnserved
        expr: max by (universe) (streamrisk_universe_served) == 0
        for: 3m
        labels: *pages-while-its-market-is-open
        annotations:
          summary: "No instance serves {{ $labels.universe }}"
          runbook: docs/runbook.md#streamriskuniverseunserved

      # One record of a universe's journal stands for many ticks. A lag that is shrinking fast is a catch-up.
      - alert: StreamRiskConsumerLag
        expr: |
          (
            sum by (stage) (streamrisk_consumer_lag_records{stage="bars"}) > 100000
            or sum by (stage) (streamrisk_consumer_lag_records{stage="risk"}) > 1000
          )
          unless sum by (stage) (streamrisk_consumer_lag_records) < 0.8 * sum by (stage) (streamrisk_consumer_lag_records offset 2m)
        for: 5m
        labels: &pages-near-trading-hours
          severity: '{{ if query "streamrisk:markets_closed:seconds" }}warning{{ else }}critical{{ end }}'
        annotations:
          summary: "The {{ $labels.stage }} stage is far behind, and is not catching up"
          runbook: docs/runbook.md#streamriskconsumerlag

      - alert: StreamRiskStageStalled
        expr: streamrisk_stage_stalled == 1 and ignoring (stage) streamrisk_broker_up == 1
        for: 1m
        labels: *pages-near-trading-hours
        annotations:
          summary: "The {{ $labels.stage }} stage of {{ $labels.instance }} commits nothing"
          runbook: docs/runbook.md#streamriskstagestalled

      - alert: StreamRiskPartitionStalled
        expr: streamrisk_partition_stalled == 1 and ignoring (stage, topic, partition) streamrisk_broker_up == 1
        for: 1m
        labels: *pages-near-trading-hours
        annotations:
          summary: "Partition {{ $labels.partition }} of {{ $labels.topic }} is not being read"
          runbook: docs/runbook.md#streamriskpartitionstalled

      - alert: StreamRiskRejects
        expr: |
          sum by (reason) (increase(streamrisk_rejects_total[5m])) > 10
          and sum by (reason) (increase(streamrisk_rejects_total[5m])) > 0.01 * scalar(sum(increase(streamrisk_ticks_total[5m])))
        for: 5m
        labels: *never-pages
        annotations:
          summary: "Over 1% of the input is rejected as {{ $labels.reason }}"
          runbook: docs/runbook.md#streamriskrejects

      # This and the next happen at a start, before the first scrape, where increase() sees nothing.
      - alert: StreamRiskOffsetsLost
        expr: |
          increase(streamrisk_offsets_lost_total[1h]) > 0
          or (streamrisk_offsets_lost_total > 0 and time() - streamrisk_start_timestamp_seconds < 3600)
        labels: *pages-near-trading-hours
        annotations:
          summary: "Kafka removed records before {{ $labels.instance }} had read them"
          runbook: docs/runbook.md#streamriskoffsetslost

      - alert: StreamRiskSnapshotDamaged
        expr: |
          increase(streamrisk_snapshots_damaged_total[1h]) > 0
          or (streamrisk_snapshots_damaged_total > 0 and time() - streamrisk_start_timestamp_seconds < 3600)
        labels: *never-pages
        annotations:
          summary: "{{ $labels.instance }} passed over a damaged snapshot"
          runbook: docs/runbook.md#streamrisksnapshotdamaged

      - alert: StreamRiskNotReady
        expr: streamrisk_ready == 0
        for: 2m
        labels: *pages-near-trading-hours
        annotations:
          summary: "{{ $labels.instance }} is not ready"
          runbook: docs/runbook.md#streamrisknotready

      - alert: StreamRiskInstanceDown
        expr: up{job="streamrisk"} == 0 and on (job) up == 1
        for: 5m
        labels: *never-pages
        annotations:
          summary: "{{ $labels.instance }} is down, and the others carry its work"
          runbook: docs/runbook.md#streamriskinstancedown

      - alert: StreamRiskMonitorDown
        expr: absent(up{job="streamrisk"} == 1)
        for: 1m
        labels: *pages-near-trading-hours
        annotations:
          summary: No instance of the monitor answers
          runbook: docs/runbook.md#streamriskmonitordown
