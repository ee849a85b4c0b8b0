rule_files: [../rules.yml]
evaluation_interval: 1m

tests:
  - name: a monitor that goes down in trading hours pages
    interval: 1m
    input_series:
      - { series: 'up{job="streamrisk", instance="a"}', values: 1 1 0x5 }
      - { series: 'streamrisk_next_open_timestamp_seconds{universe="us"}', values: 0 60 stale }
    alert_rule_test:
      - { eval_time: 2m, alertname: StreamRiskMonitorDown, exp_alerts: [] }
      - eval_time: 3m
        alertname: StreamRiskMonitorDown
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations:
              summary: No instance of the monitor answers
              runbook: docs/runbook.md#streamriskmonitordown
      - { eval_time: 7m, alertname: StreamRiskInstanceDown, exp_alerts: [] }

  - name: a monitor that goes down at night pages half an hour before the open
    interval: 1m
    input_series:
      - { series: 'up{job="streamrisk", instance="a"}', values: 1 1 0x120 }
      - { series: 'streamrisk_next_open_timestamp_seconds{universe="us"}', values: 7200 7200 stale }
    alert_rule_test:
      - eval_time: 80m
        alertname: StreamRiskMonitorDown
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations:
              summary: No instance of the monitor answers
              runbook: docs/runbook.md#streamriskmonitordown
      - eval_time: 92m
        alertname: StreamRiskMonitorDown
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations:
              summary: No instance of the monitor answers
              runbook: docs/runbook.md#streamriskmonitordown

  - name: a market that never closes keeps the pager on
    interval: 1m
    input_series:
      - { series: 'up{job="streamrisk", instance="a"}', values: 1 1 0x5 }
      - { series: 'streamrisk_next_open_timestamp_seconds{universe="us"}', values: 7200 7200 stale }
      - { series: 'streamrisk_next_open_timestamp_seconds{universe="crypto"}', values: 0 60 stale }
    alert_rule_test:
      - eval_time: 5m
        alertname: StreamRiskMonitorDown
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations:
              summary: No instance of the monitor answers
              runbook: docs/runbook.md#streamriskmonitordown

  - name: a monitor that was never seen pages
    interval: 1m
    input_series:
      - { series: 'up{job="other"}', values: 1x5 }
    alert_rule_test:
      - eval_time: 5m
        alertname: StreamRiskMonitorDown
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations:
              summary: No instance of the monitor answers
              runbook: docs/runbook.md#streamriskmonitordown

  - name: one of two instances down pages nobody
    interval: 1m
    input_series:
      - { series: 'up{job="streamrisk", instance="a"}', values: 0x10 }
      - { series: 'up{job="streamrisk", instance="b"}', values: 1x10 }
    alert_rule_test:
      - { eval_time: 10m, alertname: StreamRiskMonitorDown, exp_alerts: [] }
      - eval_time: 10m
        alertname: StreamRiskInstanceDown
        exp_alerts:
          - exp_labels: { severity: warning, job: streamrisk, instance: a }
            exp_annotations:
              summary: a is down, and the others carry its work
              runbook: docs/runbook.md#streamriskinstancedown

  - name: an instance that is not ready for two minutes pages
    interval: 1m
    input_series:
      - { series: 'streamrisk_ready{instance="a"}', values: 1 0x5 }
    alert_rule_test:
      - { eval_time: 2m, alertname: StreamRiskNotReady, exp_alerts: [] }
      - eval_time: 3m
        alertname: StreamRiskNotReady
        exp_alerts:
          - exp_labels: { severity: critical, instance: a }
            exp_annotations:
              summary: a is not ready
              runbook: docs/runbook.md#streamrisknotready

  - name: broker maintenance at night pages nobody
    interval: 1m
    input_series:
      - { series: 'streamrisk_ready{instance="a"}', values: 1 0x5 }
      - { series: 'streamrisk_next_open_timestamp_seconds{universe="us"}', values: 36000x5 }
    alert_rule_test:
      - eval_time: 5m
        alertname: StreamRiskNotReady
        exp_alerts:
          - exp_labels: { severity: warning, instance: a }
            exp_annotations:
              summary: a is not ready
              runbook: docs/runbook.md#streamrisknotready

  - name: a universe may move between instances, but must be on one
    interval: 1m
    input_series:
      - { series: 'streamrisk_universe_served{universe="us", instance="a"}', values: 1 0x15 }
      - { series: 'streamrisk_universe_served{universe="us", instance="b"}', values: 0 0 1x5 0x7 }
    alert_rule_test:
      - { eval_time: 6m, alertname: StreamRiskUniverseUnserved, exp_alerts: [] }
      - eval_time: 11m
        alertname: StreamRiskUniverseUnserved
        exp_alerts:
          - exp_labels: { severity: critical, universe: us }
            exp_annotations:
              summary: No instance serves us
              runbook: docs/runbook.md#streamriskuniverseunserved

  - name: a lag that grows pages
    interval: 1m
    input_series:
      - { series: 'streamrisk_consumer_lag_records{stage="bars", partition="0"}', values: 60000+1000x10 }
      - { series: 'streamrisk_consumer_lag_records{stage="bars", partition="1"}', values: 60000+1000x10 }
      - { series: 'streamrisk_consumer_lag_records{stage="risk", partition="0"}', values: 10x10 }
    alert_rule_test:
      - { eval_time: 4m, alertname: StreamRiskConsumerLag, exp_alerts: [] }
      - eval_time: 5m
        alertname: StreamRiskConsumerLag
        exp_alerts:
          - exp_labels: { severity: critical, stage: bars }
            exp_annotations:
              summary: The bars stage is far behind, and is not catching up
              runbook: docs/runbook.md#streamriskconsumerlag

  - name: a lag that is being worked off does not, and one that stands does
    interval: 1m
    input_series:
      - { series: 'streamrisk_consumer_lag_records{stage="bars", partition="0"}', values: 9000000-900000x9 }
      - { series: 'streamrisk_consumer_lag_records{stage="risk", partition="0"}', values: 5000x9 }
    alert_rule_test:
      - eval_time: 8m
        alertname: StreamRiskConsumerLag
        exp_alerts:
          - exp_labels: { severity: critical, stage: risk }
            exp_annotations:
              summary: The risk stage is far behind, and is not catching up
              runbook: docs/runbook.md#streamriskconsumerlag

  - name: offsets lost while running page for an hour
    interval: 1m
    input_series:
      - { series: 'streamrisk_offsets_lost_total{instance="a"}', values: 0x69 1x70 }
      - { series: 'streamrisk_start_timestamp_seconds{instance="a"}', values: 0x140 }
    alert_rule_test:
      - { eval_time: 69m, alertname: StreamRiskOffsetsLost, exp_alerts: [] }
      - eval_time: 70m
        alertname: StreamRiskOffsetsLost
        exp_alerts:
          - exp_labels: { severity: critical, instance: a }
            exp_annotations:
              summary: Kafka removed records before a had read them
              runbook: docs/runbook.md#streamriskoffsetslost
      - { eval_time: 135m, alertname: StreamRiskOffsetsLost, exp_alerts: [] }

  - name: what went wrong before the first scrape is reported too
    interval: 1m
    input_series:
      - { series: 'streamrisk_offsets_lost_total{instance="a"}', values: 1x70 }
      - { series: 'streamrisk_snapshots_damaged_total{instance="a"}', values: 1x70 }
      - { series: 'streamrisk_start_timestamp_seconds{instance="a"}', values: 0x70 }
    alert_rule_test:
      - eval_time: 0m
        alertname: StreamRiskOffsetsLost
        exp_alerts:
          - exp_labels: { severity: critical, instance: a }
            exp_annotations:
              summary: Kafka removed records before a had read them
              runbook: docs/runbook.md#streamriskoffsetslost
      - eval_time: 0m
        alertname: StreamRiskSnapshotDamaged
        exp_alerts:
          - exp_labels: { severity: warning, instance: a }
            exp_annotations:
              summary: a passed over a damaged snapshot
              runbook: docs/runbook.md#streamrisksnapshotdamaged
      - { eval_time: 65m, alertname: StreamRiskSnapshotDamaged, exp_alerts: [] }

  - name: a damaged snapshot at a later takeover is reported
    interval: 1m
    input_series:
      - { series: 'streamrisk_snapshots_damaged_total{instance="a"}', values: 0x69 1x5 }
      - { series: 'streamrisk_start_timestamp_seconds{instance="a"}', values: 0x75 }
    alert_rule_test:
      - { eval_time: 69m, alertname: StreamRiskSnapshotDamaged, exp_alerts: [] }
      - eval_time: 70m
        alertname: StreamRiskSnapshotDamaged
        exp_alerts:
          - exp_labels: { severity: warning, instance: a }
            exp_annotations:
              summary: a passed over a damaged snapshot
              runbook: docs/runbook.md#streamrisksnapshotdamaged
