apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: silo
  annotations:
    # kubectl apply deletes nothing, so the base's autoscaler may be there. With its name below, KEDA takes it over.
    scaledobject.keda.sh/transfer-hpa-ownership: "true"
spec:
  scaleTargetRef: { name: silo }
  # Never 0: somebody must take submissions and report the backlog.
  minReplicaCount: 1
  maxReplicaCount: 64
  advanced:
    horizontalPodAutoscalerConfig:
      name: silo
      behavior:
        # Without the delay the cluster would shrink along with its backlog, and every study would crawl to its end.
        scaleDown: { stabilizationWindowSeconds: 600 }
  triggers:
    - type: prometheus
      metadata:
        serverAddress: http://prometheus.lifetime.svc:9090
        query: max(lifetime_backlog_seconds)
        # Core-seconds for each silo: four workers for five minutes.
        threshold: "1200"
        # No answer is not the same as no work.
        ignoreNullValues: "false"
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: keda
spec:
  podSelector:
    matchLabels: { app.kubernetes.io/name: prometheus }
  policyTypes: [Ingress]
  ingress:
    - from:
        - namespaceSelector:
            matchLabels: { kubernetes.io/metadata.name: keda }
      ports:
        - { port: http }
