apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: streamrisk
  labels: { app.kubernetes.io/name: streamrisk }
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app.kubernetes.io/name: streamrisk }
