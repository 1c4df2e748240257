# Nothing gets in but what the policies below allow.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: closed
spec:
  podSelector: {}
  policyTypes: [Ingress]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: silo
spec:
  podSelector:
    matchLabels: { app.kubernetes.io/name: silo }
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchLabels: { app.kubernetes.io/name: silo }
      ports:
        - { port: silo }
    - from:
        - podSelector:
            matchLabels: { lifetime/client: orleans }
      ports:
        - { port: gateway }
    # Give this label to the namespace of an ingress controller, or of another Prometheus.
    - from:
        - podSelector: {}
        - namespaceSelector:
            matchLabels: { lifetime/client: http }
      ports:
        - { port: http }
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: redis
spec:
  podSelector:
    matchLabels: { app.kubernetes.io/name: redis }
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchLabels: { app.kubernetes.io/name: silo }
        - podSelector:
            matchLabels: { lifetime/client: orleans }
      ports:
        - { port: redis }
