# Point the two receivers at your own pager and ticket queue or chat. Until you do, alerts show only in Alertmanager's page.
receivers:
  - name: pager
    webhook_configs:
      - url: http://127.0.0.1:5001/pager
  - name: tickets
    webhook_configs:
      - url: http://127.0.0.1:5001/tickets

route:
  receiver: tickets
  group_by: [alertname, universe]
  group_wait: 30s
  group_interval: 5m
  repeat_interval: 12h
  routes:
    - receiver: pager
      matchers: [severity = critical]
      group_wait: 5s
      group_interval: 30s
      repeat_interval: 1h

# A cause silences its symptoms. Nothing silences a limit breach, and no warning silences a page.
inhibit_rules:
  - source_matchers: [alertname = StreamRiskFeedStale]
    target_matchers: [alertname =~ "StreamRiskNoFreshForecast|StreamRiskSymbolStale"]
    equal: [universe]
  - source_matchers: [alertname = StreamRiskBarsStalled]
    target_matchers: [alertname = StreamRiskNoFreshForecast]
    equal: [universe]
  - source_matchers: [alertname =~ "StreamRiskStageStalled|StreamRiskPartitionStalled", severity = critical]
    target_matchers: [alertname = StreamRiskNotReady]
    equal: [instance]
  - source_matchers: [alertname = StreamRiskNotReady, severity = critical]
    target_matchers: [alertname =~ "StreamRiskFeedStale|StreamRiskNoFreshForecast|StreamRiskUniverseUnserved|StreamRiskConsumerLag"]
