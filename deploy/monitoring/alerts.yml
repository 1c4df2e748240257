groups:
  - name: lifetime
    rules:
      # The oldest silo reports the studies, so the queries drop the instance, which changes when that silo leaves.
      - alert: LifetimeStudyStalled
        expr: |
          max by (study, name) (lifetime_study_progress_ratio)
            == max by (study, name) (lifetime_study_progress_ratio offset 15m)
        for: 1m
        labels: { severity: warning }
        annotations:
          summary: Study {{ $labels.study }} has stored no replica for 15 minutes.
          description: The command 'lifetime study status {{ $labels.study }}' says what it waits for. A very costly replica can also take this long.

      - alert: LifetimeUnitsRetried
        expr: sum by (cause) (increase(lifetime_unit_retries_total[5m])) > 0
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: Units have kept coming back undone for 15 minutes ({{ $labels.cause }}).
          description: With "lost", look for silos that restart. With "storage", look at Redis' memory and disk. With "error", read the silos' logs.

      - alert: LifetimeAuditMisses
        expr: |
          sum(increase(lifetime_audit_misses_total[30m])) / sum(increase(lifetime_audits_total[30m])) > 0.01
            and sum(increase(lifetime_audits_total[30m])) >= 200
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: A wider search has beaten {{ $value | humanizePercentage }} of the audited refits.
          description: Bootstrap intervals may rest on local maxima. The study's warnings name its cells; try it with 'refit' set to 'swarm'.

      - alert: LifetimeClusterSilent
        expr: absent(lifetime_backlog_seconds)
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: No silo has reported on the studies for 5 minutes.
          description: Every silo is down, Prometheus has the wrong token, or the studies cannot be read from Redis.
