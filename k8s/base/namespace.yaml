apiVersion: v1
kind: Namespace
metadata:
  name: lifetime
  labels:
    pod-security.kubernetes.io/enforce: restricted
