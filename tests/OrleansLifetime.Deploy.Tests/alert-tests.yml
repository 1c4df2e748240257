# For "promtool test rules".
rule_files: [../../deploy/monitoring/alerts.yml]
tests:
  - name: a study that stops, though another silo takes over reporting it
    interval: 1m
    input_series:
      - { series: 'lifetime_study_progress_ratio{instance="a",study="stuck",name="s"}', values: "0+0.01x10 0.1x5 stale" }
      - { series: 'lifetime_study_progress_ratio{instance="b",study="stuck",name="s"}', values: "_x16 0.1x30" }
      - { series: 'lifetime_study_progress_ratio{instance="b",study="slow",name="s"}', values: "0+0.0001x46" }
      - { series: lifetime_backlog_seconds, values: "1x46" }
    promql_expr_test:
      - { expr: ALERTS, eval_time: 20m, exp_samples: [] }
      - expr: count by (alertname, study) (ALERTS{alertstate="firing"})
        eval_time: 30m
        exp_samples: [{ labels: '{alertname="LifetimeStudyStalled",study="stuck"}', value: 1 }]

  - name: retries that go on, and not those of one silo leaving
    interval: 1m
    input_series:
      - { series: 'lifetime_unit_retries_total{cause="lost"}', values: "0x10 40x20" }
      - { series: 'lifetime_unit_retries_total{cause="storage"}', values: "0+1x30" }
      - { series: lifetime_backlog_seconds, values: "1x30" }
    promql_expr_test:
      - expr: count by (alertname, cause) (ALERTS{alertstate="firing"})
        eval_time: 28m
        exp_samples: [{ labels: '{alertname="LifetimeUnitsRetried",cause="storage"}', value: 1 }]

  - name: audit misses that rise from 0.2% to 5%
    interval: 1m
    input_series:
      - { series: lifetime_audits_total, values: "0+1000x60" }
      - { series: lifetime_audit_misses_total, values: "0+2x30 110+50x29" }
      - { series: lifetime_backlog_seconds, values: "1x60" }
    promql_expr_test:
      - { expr: ALERTS, eval_time: 30m, exp_samples: [] }
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 60m
        exp_samples: [{ labels: '{alertname="LifetimeAuditMisses"}', value: 1 }]

  - name: a cluster that falls silent
    interval: 1m
    input_series:
      - { series: lifetime_backlog_seconds, values: "0x5 stale" }
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 15m
        exp_samples: [{ labels: '{alertname="LifetimeClusterSilent"}', value: 1 }]
