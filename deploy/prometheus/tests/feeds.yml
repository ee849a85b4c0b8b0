rule_files: [../rules.yml]
evaluation_interval: 1m

tests:
  - name: a feed that is quiet for a bar and two minutes pages
    interval: 1m
    input_series:
      - { series: 'streamrisk_feed_quiet_seconds{universe="us"}', values: 0+60x10 }
      - { series: 'streamrisk_bar_length_seconds{universe="us"}', values: 60x10 }
      - { series: 'streamrisk_market_open{universe="us"}', values: 1x10 }
    alert_rule_test:
      - { eval_time: 3m, alertname: StreamRiskFeedStale, exp_alerts: [] }
      - eval_time: 4m
        alertname: StreamRiskFeedStale
        exp_alerts:
          - exp_labels: { severity: critical, universe: us }
            exp_annotations:
              summary: us gets no prices though its market is open
              runbook: docs/runbook.md#streamriskfeedstale

  - name: a closed market has no stale feed and no stale symbol
    interval: 1m
    input_series:
      - { series: 'streamrisk_feed_quiet_seconds{universe="us"}', values: 600x20 }
      - { series: 'streamrisk_bar_length_seconds{universe="us"}', values: 60x20 }
      - { series: 'streamrisk_symbol_stale{universe="us", symbol="AIG"}', values: 1x20 }
      - { series: 'streamrisk_market_open{universe="us"}', values: 0x20 }
    alert_rule_test:
      - { eval_time: 20m, alertname: StreamRiskFeedStale, exp_alerts: [] }
      - { eval_time: 20m, alertname: StreamRiskSymbolStale, exp_alerts: [] }

  - name: a daily universe may be quiet for a whole session
    interval: 1m
    input_series:
      - { series: 'streamrisk_feed_quiet_seconds{universe="us"}', values: 23400x5 }
      - { series: 'streamrisk_bar_length_seconds{universe="us"}', values: 86400x5 }
      - { series: 'streamrisk_market_open{universe="us"}', values: 1x5 }
    alert_rule_test:
      - { eval_time: 5m, alertname: StreamRiskFeedStale, exp_alerts: [] }

  - name: a symbol that stays stale in an open market is reported
    interval: 1m
    input_series:
      - { series: 'streamrisk_symbol_stale{universe="us", symbol="AIG"}', values: 1x15 }
      - { series: 'streamrisk_symbol_stale{universe="us", symbol="SPY"}', values: 0x15 }
      - { series: 'streamrisk_market_open{universe="us"}', values: 1x15 }
    alert_rule_test:
      - { eval_time: 9m, alertname: StreamRiskSymbolStale, exp_alerts: [] }
      - eval_time: 10m
        alertname: StreamRiskSymbolStale
        exp_alerts:
          - exp_labels: { severity: warning, universe: us, symbol: AIG }
            exp_annotations:
              summary: AIG in us is carried at an old price
              runbook: docs/runbook.md#streamrisksymbolstale

  - name: a forecast that is over three minutes late pages
    interval: 1m
    input_series:
      - { series: 'streamrisk_next_bar_timestamp_seconds{universe="us"}', values: 60x10 }
      - { series: 'streamrisk_bar_length_seconds{universe="us"}', values: 60x10 }
      - { series: 'streamrisk_market_open{universe="us"}', values: 1x10 }
    alert_rule_test:
      - { eval_time: 4m, alertname: StreamRiskNoFreshForecast, exp_alerts: [] }
      - eval_time: 5m
        alertname: StreamRiskNoFreshForecast
        exp_alerts:
          - exp_labels: { severity: critical, universe: us }
            exp_annotations:
              summary: A forecast of us is overdue
              runbook: docs/runbook.md#streamrisknofreshforecast

  - name: no forecast is overdue before the first bar of the next session has ended
    interval: 1m
    input_series:
      - { series: 'streamrisk_next_bar_timestamp_seconds{universe="us"}', values: 3660x62 }
      - { series: 'streamrisk_bar_length_seconds{universe="us"}', values: 60x62 }
      - { series: 'streamrisk_market_open{universe="us"}', values: 0x59 1x2 }
    alert_rule_test:
      - { eval_time: 30m, alertname: StreamRiskNoFreshForecast, exp_alerts: [] }
      - { eval_time: 62m, alertname: StreamRiskNoFreshForecast, exp_alerts: [] }

  - name: a daily close that does not come is a warning that evening
    interval: 1m
    input_series:
      - { series: 'streamrisk_next_bar_timestamp_seconds{universe="us"}', values: 0x160 }
      - { series: 'streamrisk_bar_length_seconds{universe="us"}', values: 86400x160 }
      - { series: 'streamrisk_market_open{universe="us"}', values: 0x160 }
    alert_rule_test:
      - { eval_time: 2h, alertname: StreamRiskNoFreshForecast, exp_alerts: [] }
      - eval_time: 150m
        alertname: StreamRiskNoFreshForecast
        exp_alerts:
          - exp_labels: { severity: warning, universe: us }
            exp_annotations:
              summary: A forecast of us is overdue
              runbook: docs/runbook.md#streamrisknofreshforecast

  - name: rejects are reported from 1% of the ticks
    interval: 1m
    input_series:
      - { series: 'streamrisk_ticks_total', values: 0+10000x15 }
      - { series: 'streamrisk_rejects_total{reason="late"}', values: 0+200x15 }
      - { series: 'streamrisk_rejects_total{reason="bad-print"}', values: 0+50x15 }
    alert_rule_test:
      - eval_time: 15m
        alertname: StreamRiskRejects
        exp_alerts:
          - exp_labels: { severity: warning, reason: late }
            exp_annotations:
              summary: Over 1% of the input is rejected as late
              runbook: docs/runbook.md#streamriskrejects

  - name: a few rejects in a quiet hour are not
    interval: 1m
    input_series:
      - { series: 'streamrisk_ticks_total', values: 0+1x15 }
      - { series: 'streamrisk_rejects_total{reason="late"}', values: 0+1x15 }
    alert_rule_test:
      - { eval_time: 15m, alertname: StreamRiskRejects, exp_alerts: [] }
