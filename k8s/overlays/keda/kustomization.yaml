# The base, scaled by KEDA on the backlog that Prometheus has seen.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: lifetime
resources: [../../base]
components:
  - ../../components/monitoring
  - ../../components/keda
