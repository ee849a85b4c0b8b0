# An example: put your own cluster and universes here. The secrets come from the Secret named streamrisk.
apiVersion: v1
kind: ConfigMap
metadata:
  name: streamrisk
  labels: { app.kubernetes.io/name: streamrisk }
data:
  config.yaml: |
    kafka:
      bootstrap: kafka:9093
      client:
        security.protocol: SASL_SSL
        sasl.mechanism: SCRAM-SHA-512
        sasl.username: streamrisk
        sasl.password: "${KAFKA_PASSWORD}"
    http:
      advertise: "http://${POD_IP}:8080"
      allowedHosts: [streamrisk]
    workers: 2
    universes:
      us-equities:
        symbols: [AIG, BAC, IBM, SPY]
        bar: 1m
        calendar: XNYS
        books:
          equities/banks:
            positions: { AIG: 10000, BAC: -25000 }
            limits: { var: 5000, es: 8000 }
