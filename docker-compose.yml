# The monitor on a simulated market, with Kafka, Prometheus, Alertmanager and Grafana. See docs/deployment.md.
# It needs STREAMRISK_HTTP_TOKEN and GRAFANA_PASSWORD, in the environment or in a file named .env.
name: streamrisk

services:
  alertmanager:
    image: prom/alertmanager:v0.28.1
    volumes:
      - ./deploy/alertmanager:/etc/alertmanager:ro
      - alertmanager:/alertmanager
    ports:
      - '127.0.0.1:9093:9093'
    command: [--config.file=/etc/alertmanager/alertmanager.yml, --storage.path=/alertmanager, --cluster.listen-address=]
    restart: unless-stopped
    healthcheck:
      test: [CMD, wget, -q, --spider, 'http://127.0.0.1:9093/-/ready']
      interval: 10s

  feed:
    build: &image
      context: .
      dockerfile: deploy/Dockerfile
    depends_on:
      monitor: { condition: service_healthy }
    command: [demo, --bootstrap, 'kafka:19092', --feed-only]
    restart: unless-stopped
    # It serves nothing to ask. StreamRiskFeedStale watches it.
    healthcheck:
      disable: true

  grafana:
    image: grafana/grafana:12.1.1
    depends_on:
      prometheus: { condition: service_healthy }
    volumes:
      - ./grafana/dashboards:/etc/grafana/dashboards:ro
      - ./grafana/provisioning/dashboards:/etc/grafana/provisioning/dashboards:ro
      - ./grafana/provisioning/datasources:/etc/grafana/provisioning/datasources:ro
      - grafana:/var/lib/grafana
    environment:
      GF_SECURITY_ADMIN_PASSWORD: ${GRAFANA_PASSWORD:?Set GRAFANA_PASSWORD to a password for the user admin.}
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboards/desk.json
      GF_ANALYTICS_REPORTING_ENABLED: 'false'
    ports:
      - '127.0.0.1:3000:3000'
    restart: unless-stopped
    healthcheck:
      test: [CMD, wget, -q, -O, /dev/null, 'http://127.0.0.1:3000/api/health']
      interval: 10s
      start_period: 60s

  # Writes the demo's configuration and the simulated market's past, and ends.
  history:
    build: *image
    volumes:
      - market:/data
    command: [demo, --write, /data]
    healthcheck:
      disable: true

  kafka:
    image: apache/kafka:4.1.0
    volumes:
      - kafka:/var/lib/kafka/data
    environment:
      KAFKA_NODE_ID: '1'
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:19093
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_INTER_BROKER_LISTENER_NAME: INSIDE
      KAFKA_LISTENERS: HOST://:9092,INSIDE://:19092,CONTROLLER://:19093
      KAFKA_ADVERTISED_LISTENERS: HOST://127.0.0.1:9092,INSIDE://kafka:19092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: HOST:PLAINTEXT,INSIDE:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_LOG_RETENTION_HOURS: '24'
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: 'false'
      KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: '0'
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: '1'
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: '1'
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: '1'
    ports:
      - '127.0.0.1:9092:9092'
    restart: unless-stopped
    healthcheck:
      test: [CMD, /opt/kafka/bin/kafka-broker-api-versions.sh, --bootstrap-server, 'kafka:19092']
      interval: 15s
      timeout: 15s
      start_period: 60s

  monitor:
    build: *image
    depends_on:
      history: { condition: service_completed_successfully }
      kafka: { condition: service_healthy }
    volumes:
      - market:/etc/streamrisk:ro
    environment:
      STREAMRISK_HTTP_TOKEN: ${STREAMRISK_HTTP_TOKEN:?Set STREAMRISK_HTTP_TOKEN to a long random text.}
    ports:
      - '127.0.0.1:8080:8080'
    command: [run, --config, /etc/streamrisk/config.yaml, --http, '0.0.0.0:8080', --log-format, json, --bootstrap, 'kafka:19092', --simulated]
    restart: unless-stopped
    healthcheck:
      test: [CMD, streamrisk, probe, --http, '127.0.0.1:8080']
      interval: 10s
      start_period: 60s
    # The monitor answers to its own host name, by which Prometheus calls it.
    hostname: monitor
    stop_grace_period: 40s

  prometheus:
    image: prom/prometheus:v3.5.0
    volumes:
      - ./deploy/prometheus:/etc/prometheus:ro
      - prometheus:/prometheus
    secrets: [streamrisk_token]
    ports:
      - '127.0.0.1:9090:9090'
    command: [--config.file=/etc/prometheus/prometheus.yml, --storage.tsdb.path=/prometheus]
    restart: unless-stopped
    healthcheck:
      test: [CMD, wget, -q, --spider, 'http://127.0.0.1:9090/-/ready']
      interval: 10s

volumes:
  alertmanager:
  grafana:
  kafka:
  market:
  prometheus:

secrets:
  streamrisk_token:
    environment: STREAMRISK_HTTP_TOKEN
