# The base, with its certificate from cert-manager.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: lifetime
resources: [../../base]
components:
  - ../../components/cert-manager
