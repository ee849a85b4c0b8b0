rule_files: [../rules.yml]
evaluation_interval: 1m

tests:
  - name: of 20 periods at 99%, one to three exceptions raise nothing and four are a cluster
    interval: 1m
    input_series:
      - { series: 'streamrisk_recent_exceptions_p_value{universe="us", book="banks"}', values: 1 0.182 0.0169 0.001 0.0000426 }
    alert_rule_test:
      - { eval_time: 1m, alertname: StreamRiskExceptionsClustered, exp_alerts: [] }
      - { eval_time: 3m, alertname: StreamRiskExceptionsClustered, exp_alerts: [] }
      - eval_time: 4m
        alertname: StreamRiskExceptionsClustered
        exp_alerts:
          - exp_labels: { severity: warning, universe: us, book: banks }
            exp_annotations:
              summary: banks in us has a cluster of VaR exceptions
              runbook: docs/runbook.md#streamriskexceptionsclustered

  - name: a single exception raises no alert of any kind
    interval: 1m
    input_series:
      - { series: 'up{job="streamrisk", instance="a"}', values: 1x20 }
      - { series: 'streamrisk_market_open{universe="us"}', values: 1x20 }
      - { series: 'streamrisk_breaches_total{universe="us", book="banks", kind="var-exception", confidence="0.99"}', values: 0 1x19 }
      - { series: 'streamrisk_recent_exceptions{universe="us", book="banks"}', values: 0 1x19 }
      - { series: 'streamrisk_recent_exceptions_p_value{universe="us", book="banks"}', values: 1 0.182x19 }
    promql_expr_test:
      - { eval_time: 20m, expr: "count_over_time(ALERTS[20m])", exp_samples: [] }

  - name: an unhealthy model and a suspected split are told apart
    interval: 1m
    input_series:
      - { series: 'streamrisk_breach_open{universe="us", book="banks", kind="model", measure="health"}', values: 1 1 stale }
      - { series: 'streamrisk_breach_open{universe="us", symbol="AIG", kind="model", measure="split"}', values: _ _ 1 1 }
    alert_rule_test:
      - eval_time: 1m
        alertname: StreamRiskModelUnhealthy
        exp_alerts:
          - exp_labels: { severity: warning, universe: us, book: banks }
            exp_annotations:
              summary: The model fails its trailing backtest on banks in us
              runbook: docs/runbook.md#streamriskmodelunhealthy
      - { eval_time: 1m, alertname: StreamRiskSplitSuspected, exp_alerts: [] }
      - { eval_time: 3m, alertname: StreamRiskModelUnhealthy, exp_alerts: [] }
      - eval_time: 3m
        alertname: StreamRiskSplitSuspected
        exp_alerts:
          - exp_labels: { severity: warning, universe: us, symbol: AIG }
            exp_annotations:
              summary: AIG in us moved as if it had split
              runbook: docs/runbook.md#streamrisksplitsuspected

  - name: a price in doubt is reported until its breach clears
    interval: 1m
    input_series:
      - { series: 'streamrisk_breach_open{universe="us", symbol="AIG", kind="model", measure="price"}', values: 1 1 stale }
    alert_rule_test:
      - eval_time: 1m
        alertname: StreamRiskPriceSuspected
        exp_alerts:
          - exp_labels: { severity: warning, universe: us, symbol: AIG }
            exp_annotations:
              summary: A price of AIG in us is in doubt
              runbook: docs/runbook.md#streamriskpricesuspected
      - { eval_time: 1m, alertname: StreamRiskSplitSuspected, exp_alerts: [] }
      - { eval_time: 3m, alertname: StreamRiskPriceSuspected, exp_alerts: [] }

  - name: a model that stays stale is reported, and one that is warming is not
    interval: 1m
    input_series:
      - { series: 'streamrisk_model_status{universe="us", status="stale"}', values: 1x20 }
      - { series: 'streamrisk_model_status{universe="eu", status="warming"}', values: 1x20 }
      - { series: 'streamrisk_model_status{universe="eu", status="stale"}', values: 0x20 }
    alert_rule_test:
      - { eval_time: 14m, alertname: StreamRiskRefitsFailing, exp_alerts: [] }
      - eval_time: 15m
        alertname: StreamRiskRefitsFailing
        exp_alerts:
          - exp_labels: { severity: warning, universe: us }
            exp_annotations:
              summary: Refits of us fail or come too late
              runbook: docs/runbook.md#streamriskrefitsfailing

  - name: half of all fits rejected is reported
    interval: 1m
    input_series:
      - { series: 'streamrisk_fits_total{universe="us", outcome="rejected"}', values: 0+1x30 }
      - { series: 'streamrisk_fits_total{universe="us", outcome="adopted"}', values: 0+1x30 }
    alert_rule_test:
      - eval_time: 30m
        alertname: StreamRiskRefitsFailing
        exp_alerts:
          - exp_labels: { severity: warning, universe: us }
            exp_annotations:
              summary: Refits of us fail or come too late
              runbook: docs/runbook.md#streamriskrefitsfailing

  - name: one fit in thirty rejected is not
    interval: 1m
    input_series:
      - { series: 'streamrisk_fits_total{universe="us", outcome="rejected"}', values: 0+1x30 }
      - { series: 'streamrisk_fits_total{universe="us", outcome="adopted"}', values: 0+29x30 }
    alert_rule_test:
      - { eval_time: 30m, alertname: StreamRiskRefitsFailing, exp_alerts: [] }
