apiVersion: 1
providers:
  - name: lifetime
    type: file
    options:
      path: /etc/grafana/dashboards
