apiVersion: v1
kind: Service
metadata:
  name: streamrisk
  labels: { app.kubernetes.io/name: streamrisk }
spec:
  selector: { app.kubernetes.io/name: streamrisk }
  sessionAffinity: ClientIP
  ports:
    - { name: http, port: 8080, targetPort: http }
---
# For Prometheus, which must scrape every instance, ready or not.
apiVersion: v1
kind: Service
metadata:
  name: streamrisk-instances
  labels: { app.kubernetes.io/name: streamrisk }
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector: { app.kubernetes.io/name: streamrisk }
  ports:
    - { name: http, port: 8080, targetPort: http }
