# Scales on the work left, and not on CPU. Needs KEDA in the namespace "keda", and the monitoring component.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
resources: [scaling.yaml]
patches:
  # KEDA makes one of the same name, or takes this one over if the base has been applied.
  - patch: |
      $patch: delete
      apiVersion: autoscaling/v2
      kind: HorizontalPodAutoscaler
      metadata:
        name: silo
