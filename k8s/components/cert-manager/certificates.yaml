apiVersion: cert-manager.io/v1
kind: Issuer
metadata:
  name: self-signed
spec:
  selfSigned: {}
---
# An authority for this cluster alone: any certificate that it signs is let in.
apiVersion: cert-manager.io/v1
kind: Certificate
metadata:
  name: lifetime-ca
spec:
  isCA: true
  commonName: lifetime-ca
  secretName: lifetime-ca
  duration: 87600h
  # A new key would split the cluster between old and new certificates.
  privateKey: { algorithm: ECDSA, size: 256, rotationPolicy: Never }
  issuerRef: { kind: Issuer, name: self-signed }
---
apiVersion: cert-manager.io/v1
kind: Issuer
metadata:
  name: lifetime-ca
spec:
  ca: { secretName: lifetime-ca }
---
apiVersion: cert-manager.io/v1
kind: Certificate
metadata:
  name: lifetime-tls
spec:
  commonName: lifetime
  dnsNames: [lifetime, lifetime.lifetime.svc]
  secretName: lifetime-tls
  duration: 2160h
  usages: [digital signature, server auth, client auth]
  privateKey: { algorithm: ECDSA, size: 256, rotationPolicy: Always }
  issuerRef: { kind: Issuer, name: lifetime-ca }
