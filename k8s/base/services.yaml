# The API and the dashboard, on any silo.
apiVersion: v1
kind: Service
metadata:
  name: lifetime
spec:
  selector: { app.kubernetes.io/name: silo }
  ports:
    - { name: http, port: 8080, targetPort: http }
---
# An address for each silo, for Prometheus. The silos find each other through Redis.
apiVersion: v1
kind: Service
metadata:
  name: silos
spec:
  clusterIP: None
  selector: { app.kubernetes.io/name: silo }
  ports:
    - { name: http, port: 8080, targetPort: http }
