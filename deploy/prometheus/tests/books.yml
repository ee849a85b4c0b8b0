rule_files: [../rules.yml]
evaluation_interval: 1m

tests:
  - name: a limit breach pages at once, and resolves when it clears
    interval: 1m
    input_series:
      - { series: 'streamrisk_breach_open{universe="us", book="banks", kind="limit", measure="var"}', values: _ 1 1 stale }
      - { series: 'streamrisk_market_open{universe="us"}', values: 1x5 }
      - { series: 'streamrisk_model_version{universe="us"}', values: 3x5 }
    alert_rule_test:
      - { eval_time: 0m, alertname: StreamRiskLimitBreached, exp_alerts: [] }
      - eval_time: 1m
        alertname: StreamRiskLimitBreached
        exp_alerts:
          - exp_labels: { severity: critical, universe: us, book: banks, measure: var }
            exp_annotations:
              summary: banks in us is over its var limit
              runbook: docs/runbook.md#streamrisklimitbreached
      - { eval_time: 3m, alertname: StreamRiskLimitBreached, exp_alerts: [] }

  - name: a limit on one underlying's Greek pages by its own name, and hides only its own warning
    interval: 1m
    input_series:
      - { series: 'streamrisk_breach_open{universe="us", book="vol", kind="limit", measure="vega:SPX"}', values: 1x5 }
      - { series: 'streamrisk_breach_open{universe="us", book="vol", kind="limit-warning", measure="vega:SPX"}', values: 1x5 }
      - { series: 'streamrisk_breach_open{universe="us", book="vol", kind="limit-warning", measure="vega"}', values: 1x5 }
      - { series: 'streamrisk_market_open{universe="us"}', values: 1x5 }
    alert_rule_test:
      - eval_time: 3m
        alertname: StreamRiskLimitBreached
        exp_alerts:
          - exp_labels: { severity: critical, universe: us, book: vol, measure: 'vega:SPX' }
            exp_annotations:
              summary: vol in us is over its vega:SPX limit
              runbook: docs/runbook.md#streamrisklimitbreached
      - eval_time: 3m
        alertname: StreamRiskLimitNear
        exp_alerts:
          - exp_labels: { severity: warning, universe: us, book: vol, measure: vega }
            exp_annotations:
              summary: vol in us is near its vega limit
              runbook: docs/runbook.md#streamrisklimitnear

  - name: a limit breach is a warning overnight, and pages at the open
    interval: 1m
    input_series:
      - { series: 'streamrisk_breach_open{universe="us", book="banks", kind="limit", measure="var"}', values: 1x5 }
      - { series: 'streamrisk_market_open{universe="us"}', values: 0 0 0 1 1 }
      - { series: 'streamrisk_market_open{universe="crypto"}', values: 1x5 }
      - { series: 'streamrisk_model_version{universe="us"}', values: 3x5 }
    alert_rule_test:
      - eval_time: 2m
        alertname: StreamRiskLimitBreached
        exp_alerts:
          - exp_labels: { severity: warning, universe: us, book: banks, measure: var }
            exp_annotations:
              summary: banks in us is over its var limit
              runbook: docs/runbook.md#streamrisklimitbreached
      - eval_time: 3m
        alertname: StreamRiskLimitBreached
        exp_alerts:
          - exp_labels: { severity: critical, universe: us, book: banks, measure: var }
            exp_annotations:
              summary: banks in us is over its var limit
              runbook: docs/runbook.md#streamrisklimitbreached

  - name: a limit breach outlasts a restart, and resolves if it is gone afterwards
    interval: 1m
    input_series:
      - { series: 'streamrisk_breach_open{universe="us", book="banks", kind="limit", measure="var"}', values: 1 1 stale }
      - { series: 'streamrisk_model_version{universe="us"}', values: 3 3 stale _x7 3 3 }
    alert_rule_test:
      - eval_time: 9m
        alertname: StreamRiskLimitBreached
        exp_alerts:
          - exp_labels: { severity: critical, universe: us, book: banks, measure: var }
            exp_annotations:
              summary: banks in us is over its var limit
              runbook: docs/runbook.md#streamrisklimitbreached
      - { eval_time: 10m, alertname: StreamRiskLimitBreached, exp_alerts: [] }

  - name: the breach of a universe that was removed resolves after an hour
    interval: 1m
    input_series:
      - { series: 'streamrisk_breach_open{universe="us", book="banks", kind="limit", measure="var"}', values: 1 stale }
      - { series: 'streamrisk_model_version{universe="us"}', values: 3 stale }
    alert_rule_test:
      - { eval_time: 62m, alertname: StreamRiskLimitBreached, exp_alerts: [] }

  - name: a warning level is reported until the limit itself is broken
    interval: 1m
    input_series:
      - { series: 'streamrisk_breach_open{universe="us", book="banks", kind="limit-warning", measure="var"}', values: 1x5 }
      - { series: 'streamrisk_breach_open{universe="us", book="banks", kind="limit", measure="var"}', values: _x3 1 1 }
    alert_rule_test:
      - eval_time: 2m
        alertname: StreamRiskLimitNear
        exp_alerts:
          - exp_labels: { severity: warning, universe: us, book: banks, measure: var }
            exp_annotations:
              summary: banks in us is near its var limit
              runbook: docs/runbook.md#streamrisklimitnear
      - { eval_time: 2m, alertname: StreamRiskLimitBreached, exp_alerts: [] }
      - { eval_time: 3m, alertname: StreamRiskLimitNear, exp_alerts: [] }

  - name: a limit that stays unknown is reported, unless its book is incomplete
    interval: 1m
    input_series:
      - { series: 'streamrisk_limit_unknown{universe="us", book="banks", measure="var"}', values: 1x35 }
      - { series: 'streamrisk_limit_unknown{universe="us", book="banks", measure="loss"}', values: 0x35 }
      - { series: 'streamrisk_limit_unknown{universe="us", book="index", measure="var"}', values: 1x35 }
      - { series: 'streamrisk_book_incomplete{universe="us", book="banks"}', values: 0x35 }
      - { series: 'streamrisk_book_incomplete{universe="us", book="index"}', values: 1x35 }
    alert_rule_test:
      - { eval_time: 29m, alertname: StreamRiskLimitUnknown, exp_alerts: [] }
      - eval_time: 30m
        alertname: StreamRiskLimitUnknown
        exp_alerts:
          - exp_labels: { severity: warning, universe: us, book: banks, measure: var }
            exp_annotations:
              summary: The var limit of banks in us cannot be checked
              runbook: docs/runbook.md#streamrisklimitunknown

  - name: a book that stays incomplete is reported
    interval: 1m
    input_series:
      - { series: 'streamrisk_book_incomplete{universe="us", book="banks"}', values: 1x10 }
      - { series: 'streamrisk_book_incomplete{universe="us", book="index"}', values: 1 1 0x8 }
    alert_rule_test:
      - { eval_time: 4m, alertname: StreamRiskBookIncomplete, exp_alerts: [] }
      - eval_time: 5m
        alertname: StreamRiskBookIncomplete
        exp_alerts:
          - exp_labels: { severity: warning, universe: us, book: banks }
            exp_annotations:
              summary: The risk of banks in us leaves out a position
              runbook: docs/runbook.md#streamriskbookincomplete
