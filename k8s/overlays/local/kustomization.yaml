# Two one-core silos for kind, minikube or k3d, which need no metrics server.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: lifetime
resources: [../../base]
patches:
  - patch: |
      apiVersion: apps/v1
      kind: Deployment
      metadata:
        name: silo
      spec:
        replicas: 2
        template:
          spec:
            containers:
              - name: silo
                resources:
                  requests: { cpu: 500m, memory: 512Mi }
  - patch: |
      apiVersion: apps/v1
      kind: StatefulSet
      metadata:
        name: redis
      spec:
        template:
          spec:
            containers:
              - name: redis
                resources:
                  requests: { cpu: 100m, memory: 128Mi }
  # The autoscaler is switched off, not left out: kubectl apply deletes nothing, so the base's would stay at work.
  - patch: |
      apiVersion: autoscaling/v2
      kind: HorizontalPodAutoscaler
      metadata:
        name: silo
      spec:
        minReplicas: 1
        maxReplicas: 1000
        behavior:
          scaleUp: { selectPolicy: Disabled }
          scaleDown: { selectPolicy: Disabled }
