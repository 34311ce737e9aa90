# Backhaul on PostgreSQL and Valkey, behind HTTPS. docs/operator.md says what to put in .env.
name: backhaul

x-backhaul: &backhaul
  build: ..
  environment:
    DATABASE_URL: postgresql://backhaul:${POSTGRES_PASSWORD:?Put it in deploy/.env}@database/backhaul
    REDIS_URL: redis://broker
    BACKHAUL_HTTPS: "1"
    BACKHAUL_ALLOWED_HOSTS: ${DOMAIN:?Put it in deploy/.env}
  # Any other setting can go here too.
  env_file: .env
  # Photos and the generated secret.
  volumes: [files:/data]
  restart: unless-stopped
  depends_on:
    setup: { condition: service_completed_successfully }
    broker: { condition: service_started }

services:
  setup:
    <<: *backhaul
    command: setup
    restart: "no"
    depends_on:
      database: { condition: service_healthy }
  web:
    <<: *backhaul
    command: run web --host 0.0.0.0
    deploy: { replicas: 2 }
  worker:
    <<: *backhaul
    command: run worker
  planner:
    <<: *backhaul
    command: run planner
    # Of the usual 1024, and only while the cores are all busy: taps go first.
    cpu_shares: 256
  scheduler:
    <<: *backhaul
    command: run scheduler

  database:
    image: postgres:16
    environment:
      POSTGRES_USER: backhaul
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD}
    volumes: [database:/var/lib/postgresql/data]
    healthcheck:
      test: pg_isready --host 127.0.0.1 --username backhaul
      interval: 2s
      retries: 30
    restart: unless-stopped
  broker:
    image: valkey/valkey:9
    command: [valkey-server, --save, ""]
    restart: unless-stopped
  proxy:
    image: caddy:2
    environment:
      DOMAIN: ${DOMAIN}
    ports: ["80:80", "443:443"]
    volumes: [./Caddyfile:/etc/caddy/Caddyfile:ro, certificates:/data]
    restart: unless-stopped

volumes:
  files:
  database:
  certificates:
