# docker compose up
# With commands queued in Redis: REDIS_URL=redis://redis:6379 docker compose --profile redis up
name: rollbook

services:
  app:
    build: .
    init: true
    restart: unless-stopped
    stop_grace_period: 30s
    ports:
      - '127.0.0.1:${PORT:-3000}:3000'
    environment:
      DATABASE_URL: postgres://rollbook:${POSTGRES_PASSWORD:-rollbook}@postgres:5432/rollbook
      # Passed on from the shell or .env when they are set there.
      ADMIN_TOKEN:
      CONSUMER_LEASE_MS:
      CORS_ORIGINS:
      DATABASE_NOTIFICATIONS:
      DATABASE_POOL_SIZE:
      DATABASE_PREPARED_STATEMENTS:
      DATABASE_SCHEMA:
      FORMER_MASTER_KEY:
      LOG_LEVEL:
      MAIL_FROM:
      MASTER_KEY:
      MAX_COURSES_PER_STUDENT:
      MAX_REQUESTS_IN_FLIGHT:
      OIDC_CLIENT_ID:
      OIDC_CLIENT_SECRET:
      OIDC_ISSUER:
      OIDC_SCOPES:
      OIDC_STUDENT_CLAIM:
      PUBLIC_URL:
      REDIS_URL:
      REQUESTS_PER_MINUTE:
      SEAT_OFFER_SECONDS:
      STUDENTS_EDIT_DETAILS:
      SESSION_SECONDS:
      SMTP_URL:
      TRUSTED_PROXIES:
      WRITER_HOLD_LIMIT_MS:
    volumes:
      - app:/data
    depends_on:
      postgres:
        condition: service_healthy
      redis:
        condition: service_healthy
        required: false

  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: rollbook
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:-rollbook}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, since the server that runs during the first set-up answers on its socket only.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=rollbook]
      interval: 2s
      retries: 30

  redis:
    image: redis:7
    profiles: [redis]
    restart: unless-stopped
    command: [redis-server, --appendonly, 'yes', --maxmemory-policy, noeviction]
    volumes:
      - redis:/data
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 2s
      retries: 30

  # For applications that relay events between cells: docker compose --profile nats up
  nats:
    image: nats:2
    profiles: [nats]
    restart: unless-stopped
    command: [--jetstream, --store_dir, /data]
    ports:
      - '127.0.0.1:4222:4222'
    volumes:
      - nats:/data

volumes:
  app:
  nats:
  postgres:
  redis:
