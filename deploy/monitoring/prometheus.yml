global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files: [alerts.yml]

scrape_configs:
  - job_name: lifetime
    authorization:
      credentials_file: /run/secrets/token
    # "silos" has an address for each silo: a network alias in Compose, a headless Service in Kubernetes.
    dns_sd_configs:
      - { names: [silos], type: A, port: 8080, refresh_interval: 10s }
