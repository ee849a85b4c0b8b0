apiVersion: apps/v1
kind: Deployment
metadata:
  name: streamrisk
  labels: { app.kubernetes.io/name: streamrisk }
spec:
  # All state is in Kafka. An instance without a universe stands by, and shares the tick partitions.
  replicas: 2
  strategy:
    type: RollingUpdate
    rollingUpdate: { maxSurge: 1, maxUnavailable: 0 }
  selector:
    matchLabels: { app.kubernetes.io/name: streamrisk }
  template:
    metadata:
      labels: { app.kubernetes.io/name: streamrisk }
    spec:
      # On SIGTERM the monitor commits and hands over its partitions, within 25 seconds.
      terminationGracePeriodSeconds: 40
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 1654
        runAsGroup: 1654
        seccompProfile: { type: RuntimeDefault }
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: { app.kubernetes.io/name: streamrisk }
      containers:
        - name: monitor
          image: streamrisk:1.0.0
          args: [run, --config, /etc/streamrisk/config.yaml, --http, "0.0.0.0:8080", --log-format, json]
          env:
            - name: POD_IP
              valueFrom:
                fieldRef: { fieldPath: status.podIP }
            - name: STREAMRISK_HTTP_TOKEN
              valueFrom:
                secretKeyRef: { name: streamrisk, key: token }
            - name: KAFKA_PASSWORD
              valueFrom:
                secretKeyRef: { name: streamrisk, key: kafka-password }
          ports:
            - { name: http, containerPort: 8080 }
          startupProbe:
            httpGet: { path: /healthz, port: http }
            periodSeconds: 2
            failureThreshold: 60
          # Not /readyz: a restart does not mend a broker.
          livenessProbe:
            httpGet: { path: /healthz, port: http }
            periodSeconds: 10
            timeoutSeconds: 5
            failureThreshold: 6
          readinessProbe:
            httpGet: { path: /readyz, port: http }
            periodSeconds: 5
            timeoutSeconds: 3
          resources:
            requests: { cpu: "2", memory: 1Gi }
            limits: { memory: 2Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: config, mountPath: /etc/streamrisk, readOnly: true }
            - { name: tmp, mountPath: /tmp }
      volumes:
        - name: config
          configMap: { name: streamrisk }
        - name: tmp
          emptyDir: {}
