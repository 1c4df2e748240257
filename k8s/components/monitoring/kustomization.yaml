# A Prometheus and a Grafana for this cluster alone. Their history goes with their pods.
# Needs the key grafana-password in the secret "lifetime".
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
resources:
  - ../../../deploy/monitoring
  - prometheus.yaml
  - grafana.yaml
