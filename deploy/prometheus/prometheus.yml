global:
  scrape_interval: 5s
  evaluation_interval: 5s

rule_files: [rules.yml]

alerting:
  alertmanagers:
    - static_configs:
        - targets: ["alertmanager:9093"]

scrape_configs:
  - job_name: streamrisk
    metrics_path: /metrics
    authorization:
      credentials_file: /run/secrets/streamrisk_token
    static_configs:
      - targets: ["monitor:8080"]
