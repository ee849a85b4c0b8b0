apiVersion: 1
providers:
  - name: StreamRisk
    folder: StreamRisk
    type: file
    options:
      path: /etc/grafana/dashboards
