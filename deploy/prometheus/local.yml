# For a monitor on this machine, as in docs/walk-through.md. It evaluates the rules, and sends their alerts to no one.
global:
  scrape_interval: 2s
  evaluation_interval: 2s

rule_files: [rules.yml]

scrape_configs:
  - job_name: streamrisk
    static_configs:
      - targets: ["127.0.0.1:8080"]
