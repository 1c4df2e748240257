# A Job that submits study.yaml to a running cluster. It stands apart, so that applying the cluster again submits nothing.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: lifetime
resources: [job.yaml]
configMapGenerator:
  - name: study
    files: [study.yaml]
