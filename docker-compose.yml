# PPS for a team. Copy .env.example to .env first; docs/operations.md has the rest.

x-pps: &pps
  build: .
  init: true
  restart: unless-stopped
  environment: &environment
    DATABASE_URL: postgres://pps:${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}@db:5432/pps
    REDIS_URL: redis://redis:6379/0
    PPS_SECRET_KEY: ${PPS_SECRET_KEY:?Set PPS_SECRET_KEY in .env}
    PPS_ALLOWED_HOSTS: ${PPS_ALLOWED_HOSTS:-}
    PPS_HTTPS: ${PPS_HTTPS:-false}
    PPS_TIME_ZONE: ${PPS_TIME_ZONE:-UTC}
    PPS_RUN_LIMIT: ${PPS_RUN_LIMIT:-}
    PPS_SOLVER_CORES: ${PPS_SOLVER_CORES:-}
    PPS_WORKER_TIMEOUT: ${PPS_WORKER_TIMEOUT:-}
    PPS_QUEUE: ${PPS_QUEUE:-}
    PPS_HIGHCHARTS: ${PPS_HIGHCHARTS:-}
    PPS_OIDC_ISSUER: ${PPS_OIDC_ISSUER:-}
    PPS_OIDC_CLIENT_ID: ${PPS_OIDC_CLIENT_ID:-}
    PPS_OIDC_CLIENT_SECRET: ${PPS_OIDC_CLIENT_SECRET:-}
    PPS_OIDC_NAME: ${PPS_OIDC_NAME:-}
    PPS_OIDC_SCOPES: ${PPS_OIDC_SCOPES:-}
    PPS_OIDC_GROUPS_CLAIM: ${PPS_OIDC_GROUPS_CLAIM:-}
    PPS_OIDC_ADMIN_GROUPS: ${PPS_OIDC_ADMIN_GROUPS:-}
    PPS_OIDC_ANALYST_GROUPS: ${PPS_OIDC_ANALYST_GROUPS:-}
    PPS_OIDC_VIEWER_GROUPS: ${PPS_OIDC_VIEWER_GROUPS:-}
    PPS_DEBUG: ${PPS_DEBUG:-false}
  volumes:
    # The folder appears at the path that it has on the host. Without one, an empty volume stands in.
    - ${PPS_HIGHCHARTS:-no-highcharts}:${PPS_HIGHCHARTS:-/mnt/no-highcharts}:ro
  depends_on:
    migrate:
      condition: service_completed_successfully
    redis:
      condition: service_healthy

x-often: &often
  interval: 10s
  timeout: 5s
  retries: 6

services:
  migrate:
    <<: *pps
    command: pps migrate
    restart: "no"
    depends_on:
      db:
        condition: service_healthy

  web:
    <<: *pps
    command: gunicorn pps_site.wsgi --preload --workers 2 --threads 4 --worker-connections 400 --timeout 120
    environment:
      <<: *environment
      GUNICORN_CMD_ARGS: --bind 0.0.0.0:8000
    ports:
      - ${PPS_PUBLISH:-127.0.0.1:8000}:8000
    healthcheck:
      <<: *often
      test: [CMD, python, -c, "import urllib.request as web; web.urlopen('http://127.0.0.1:8000/healthz')"]

  worker:
    <<: *pps
    command: celery --app pps_site.celery worker --without-gossip --without-mingle --without-heartbeat
    healthcheck:
      test: [CMD, pps, manage, check_worker]
      interval: 30s
      timeout: 20s

  db:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: pps
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      <<: *often
      # Over TCP, because the server that first creates the database listens on its socket only.
      test: [CMD, pg_isready, --host, 127.0.0.1, --port, "5432", --username, pps]

  redis:
    image: redis:7
    restart: unless-stopped
    volumes:
      - queue:/data
    healthcheck:
      <<: *often
      test: [CMD, redis-cli, -p, "6379", ping]

volumes:
  database:
  queue:
  no-highcharts:
