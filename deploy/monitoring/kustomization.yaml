# Hands the files that Compose mounts to k8s/components/monitoring.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: lifetime
configMapGenerator:
  - name: prometheus
    files: [prometheus.yml, alerts.yml]
  - name: grafana
    files: [grafana-datasource.yml, grafana-provider.yml, grafana-dashboard.json]
