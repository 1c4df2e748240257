apiVersion: apps/v1
kind: Deployment
metadata:
  name: silo
spec:
  # No replicas: the autoscaler owns the number.
  selector:
    matchLabels: { app.kubernetes.io/name: silo }
  strategy:
    rollingUpdate: { maxSurge: 25%, maxUnavailable: 1 }
  template:
    metadata:
      labels: { app.kubernetes.io/name: silo }
      annotations:
        # The Cluster Autoscaler removes no node whose pods have an emptyDir, unless told that it may be lost.
        cluster-autoscaler.kubernetes.io/safe-to-evict-local-volumes: tmp
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 1654
        runAsGroup: 1654
        fsGroup: 1654
        seccompProfile: { type: RuntimeDefault }
      # More than the preStop pause and LIFETIME_SHUTDOWN_TIMEOUT, so that a silo can finish its units and leave.
      terminationGracePeriodSeconds: 50
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: { app.kubernetes.io/name: silo }
      containers:
        - name: silo
          image: lifetime:0.1.0
          args: [serve]
          env:
            - name: LIFETIME_ADVERTISE
              valueFrom:
                fieldRef: { fieldPath: status.podIP }
            - name: LIFETIME_SILO_NAME
              valueFrom:
                fieldRef: { fieldPath: metadata.name }
            # Whole cores, rounded up. Without it a silo would count all the cores of its node.
            - name: LIFETIME_WORKERS
              valueFrom:
                resourceFieldRef: { resource: requests.cpu, divisor: "1" }
            - { name: LIFETIME_URLS, value: "http://*:8080" }
            - { name: LIFETIME_SILO_PORT, value: "11111" }
            - { name: LIFETIME_GATEWAY_PORT, value: "30000" }
            - { name: LIFETIME_SHUTDOWN_TIMEOUT, value: "30" }
            - { name: LIFETIME_REDIS, value: "redis:6379" }
            - { name: LIFETIME_REDIS_PASSWORD_FILE, value: /etc/lifetime/secrets/redis-password }
            - { name: LIFETIME_TOKEN_FILE, value: /etc/lifetime/secrets/token }
            - { name: LIFETIME_TLS_CERT, value: /etc/lifetime/tls/tls.crt }
            - { name: LIFETIME_TLS_KEY, value: /etc/lifetime/tls/tls.key }
            - { name: LIFETIME_TLS_CA, value: /etc/lifetime/tls/ca.crt }
          ports:
            - { name: http, containerPort: 8080 }
            - { name: silo, containerPort: 11111 }
            - { name: gateway, containerPort: 30000 }
          # No CPU limit: a throttled silo answers its peers late, and they declare it dead.
          resources:
            requests: { cpu: "4", memory: 1Gi }
            limits: { memory: 1Gi }
          # A Service goes on sending requests to a deleted pod for a moment, and SIGTERM closes HTTP at once.
          lifecycle:
            preStop:
              sleep: { seconds: 5 }
          # HTTP opens once the silo has joined. One that cannot join says why and exits, before this gives up.
          startupProbe:
            httpGet: { path: /health/live, port: http }
            periodSeconds: 2
            timeoutSeconds: 2
            failureThreshold: 120
          readinessProbe:
            httpGet: { path: /health/ready, port: http }
            periodSeconds: 5
            timeoutSeconds: 3
          livenessProbe:
            httpGet: { path: /health/live, port: http }
            periodSeconds: 10
            timeoutSeconds: 5
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: secrets, mountPath: /etc/lifetime/secrets, readOnly: true }
            - { name: tls, mountPath: /etc/lifetime/tls, readOnly: true }
            - { name: tmp, mountPath: /tmp }
      volumes:
        - name: secrets
          secret:
            secretName: lifetime
            items:
              - { key: token, path: token }
              - { key: redis-password, path: redis-password }
        - name: tls
          secret: { secretName: lifetime-tls }
        - name: tmp
          emptyDir: { sizeLimit: 64Mi }
