apiVersion: batch/v1
kind: Job
metadata:
  name: submit-study
spec:
  # Submitting twice is one study, so trying again is safe.
  backoffLimit: 6
  ttlSecondsAfterFinished: 600
  template:
    metadata:
      labels: { app.kubernetes.io/name: submit-study }
    spec:
      restartPolicy: Never
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 1654
        runAsGroup: 1654
        fsGroup: 1654
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: submit
          image: lifetime:0.1.0
          args: [study, submit, /study/study.yaml, --server, "http://lifetime:8080", --format, json]
          env:
            - name: LIFETIME_TOKEN
              valueFrom:
                secretKeyRef: { name: lifetime, key: token }
          resources:
            requests: { cpu: 100m, memory: 256Mi }
            limits: { memory: 512Mi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: study, mountPath: /study, readOnly: true }
      volumes:
        - name: study
          configMap: { name: study }
