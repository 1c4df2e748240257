# Has cert-manager make and renew the secret "lifetime-tls". Silos pick up a renewal without a restart.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
resources: [certificates.yaml]
