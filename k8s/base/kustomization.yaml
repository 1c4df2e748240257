# Needs the secrets "lifetime" (token, redis-password) and "lifetime-tls" (tls.crt, tls.key, ca.crt). See docs/kubernetes.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: lifetime
resources:
  - namespace.yaml
  - silo.yaml
  - services.yaml
  - scaling.yaml
  - redis.yaml
  - network-policies.yaml
