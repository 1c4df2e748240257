# Two silos, Redis, Prometheus and Grafana on one machine. Run deploy/make-secrets.sh first; see docs/kubernetes.md.
name: lifetime

x-locked-down: &locked-down
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  restart: unless-stopped

x-silo: &silo
  <<: *locked-down
  build: { context: .., dockerfile: deploy/Dockerfile }
  depends_on: [redis]
  secrets: [token, redis-password, tls.crt, tls.key, ca.crt]
  tmpfs: [/tmp]
  stop_grace_period: 45s
  environment:
    LIFETIME_URLS: "http://*:8080"
    LIFETIME_WORKERS: "${SILO_WORKERS:-2}"
    LIFETIME_REDIS: redis:6379
    LIFETIME_REDIS_PASSWORD_FILE: /run/secrets/redis-password
    LIFETIME_TOKEN_FILE: /run/secrets/token
    LIFETIME_TLS_CERT: /run/secrets/tls.crt
    LIFETIME_TLS_KEY: /run/secrets/tls.key
    LIFETIME_TLS_CA: /run/secrets/ca.crt

services:
  # A silo must know its own address, so each has a fixed one. Prometheus finds them all by the alias.
  silo-1:
    <<: *silo
    command: [serve, --silo-name, silo-1, --advertise, 172.29.77.11]
    networks:
      default: { ipv4_address: 172.29.77.11, aliases: [silos] }
    ports: ["127.0.0.1:8080:8080"]

  silo-2:
    <<: *silo
    command: [serve, --silo-name, silo-2, --advertise, 172.29.77.12]
    networks:
      default: { ipv4_address: 172.29.77.12, aliases: [silos] }
    ports: ["127.0.0.1:8081:8080"]

  redis:
    <<: *locked-down
    image: redis:7.2-alpine
    user: redis
    command:
      - sh
      - -c
      - exec redis-server --dir /data --appendonly yes --appendfsync always --maxmemory 1gb --maxmemory-policy noeviction --requirepass "$$(cat /run/secrets/redis-password)"
    secrets: [redis-password]
    volumes: ["redis:/data"]

  prometheus:
    <<: *locked-down
    image: prom/prometheus:v3.5.0
    secrets: [token]
    volumes:
      - ./monitoring/prometheus.yml:/etc/prometheus/prometheus.yml:ro
      - ./monitoring/alerts.yml:/etc/prometheus/alerts.yml:ro
      - prometheus:/prometheus
    ports: ["127.0.0.1:9090:9090"]

  grafana:
    <<: *locked-down
    image: grafana/grafana:12.1.0
    secrets: [grafana-password]
    tmpfs: [/tmp]
    environment:
      GF_SECURITY_ADMIN_PASSWORD__FILE: /run/secrets/grafana-password
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboards/grafana-dashboard.json
    volumes:
      - ./monitoring/grafana-datasource.yml:/etc/grafana/provisioning/datasources/lifetime.yml:ro
      - ./monitoring/grafana-provider.yml:/etc/grafana/provisioning/dashboards/lifetime.yml:ro
      - ./monitoring/grafana-dashboard.json:/etc/grafana/dashboards/grafana-dashboard.json:ro
      - grafana:/var/lib/grafana
    ports: ["127.0.0.1:3000:3000"]

networks:
  default:
    ipam:
      config:
        - { subnet: 172.29.77.0/24, ip_range: 172.29.77.128/25 }

volumes:
  redis: {}
  prometheus: {}
  grafana: {}

secrets:
  token: { file: secrets/token }
  redis-password: { file: secrets/redis-password }
  grafana-password: { file: secrets/grafana-password }
  tls.crt: { file: secrets/tls.crt }
  tls.key: { file: secrets/tls.key }
  ca.crt: { file: secrets/ca.crt }
