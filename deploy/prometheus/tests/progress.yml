rule_files: [../rules.yml]
evaluation_interval: 1m

tests:
  - name: a stalled stage pages, but leaves a lost cluster to the alert for that
    interval: 1m
    input_series:
      - { series: 'streamrisk_stage_stalled{instance="a", stage="risk"}', values: 0 0 1x4 }
      - { series: 'streamrisk_broker_up{instance="a"}', values: 1x4 0 0 }
    alert_rule_test:
      - { eval_time: 2m, alertname: StreamRiskStageStalled, exp_alerts: [] }
      - eval_time: 3m
        alertname: StreamRiskStageStalled
        exp_alerts:
          - exp_labels: { severity: critical, instance: a, stage: risk }
            exp_annotations:
              summary: The risk stage of a commits nothing
              runbook: docs/runbook.md#streamriskstagestalled
      - { eval_time: 6m, alertname: StreamRiskStageStalled, exp_alerts: [] }

  - name: a partition that is not read pages
    interval: 1m
    input_series:
      - { series: 'streamrisk_partition_stalled{instance="a", stage="bars", topic="ticks", partition="3"}', values: 0 0 1 1 1 0 0 }
      - { series: 'streamrisk_broker_up{instance="a"}', values: 1x6 }
    alert_rule_test:
      - { eval_time: 2m, alertname: StreamRiskPartitionStalled, exp_alerts: [] }
      - eval_time: 3m
        alertname: StreamRiskPartitionStalled
        exp_alerts:
          - exp_labels: { severity: critical, instance: a, stage: bars, topic: ticks, partition: "3" }
            exp_annotations:
              summary: Partition 3 of ticks is not being read
              runbook: docs/runbook.md#streamriskpartitionstalled
      - { eval_time: 6m, alertname: StreamRiskPartitionStalled, exp_alerts: [] }

  - name: bars that are held back page
    interval: 1m
    input_series:
      - { series: 'streamrisk_bars_stalled{instance="a", universe="us"}', values: 0 0 1 1 1 0 0 }
      - { series: 'streamrisk_market_open{universe="us"}', values: 1x6 }
    alert_rule_test:
      - { eval_time: 2m, alertname: StreamRiskBarsStalled, exp_alerts: [] }
      - eval_time: 3m
        alertname: StreamRiskBarsStalled
        exp_alerts:
          - exp_labels: { severity: critical, universe: us }
            exp_annotations:
              summary: The bars of us are held back
              runbook: docs/runbook.md#streamriskbarsstalled
      - { eval_time: 6m, alertname: StreamRiskBarsStalled, exp_alerts: [] }

  - name: a book whose figures fail pages
    interval: 1m
    input_series:
      - { series: 'streamrisk_breach_open{universe="us", book="desk", kind="model", measure="failure"}', values: _ _ 1 1 1 stale }
      - { series: 'streamrisk_market_open{universe="us"}', values: 1x6 }
    alert_rule_test:
      - { eval_time: 2m, alertname: StreamRiskFiguresFailed, exp_alerts: [] }
      - eval_time: 3m
        alertname: StreamRiskFiguresFailed
        exp_alerts:
          - exp_labels: { severity: critical, universe: us, book: desk }
            exp_annotations:
              summary: Figures of us desk could not be worked out
              runbook: docs/runbook.md#streamriskfiguresfailed
      - { eval_time: 6m, alertname: StreamRiskFiguresFailed, exp_alerts: [] }
