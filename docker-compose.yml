# Needs POSTGRES_PASSWORD and ECALL_PUBLIC_URL, in the environment or a .env file. See docs/operations.md.
x-service: &service
  build: .
  init: true
  restart: unless-stopped
  stop_grace_period: 30s
  environment:
    DATABASE_URL: postgresql://ecall@postgres/ecall
    # Apart from the URL, so that it may hold any character.
    PGPASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD}
    ECALL_PUBLIC_URL: ${ECALL_PUBLIC_URL:?Set ECALL_PUBLIC_URL to the address that participants open}
    ECALL_TRUST_PROXY: ${ECALL_TRUST_PROXY:-}
    ECALL_MAIL_FROM: ${ECALL_MAIL_FROM:-}
    SMTP_URL: ${SMTP_URL:-}
    ECALL_TSA_URL: ${ECALL_TSA_URL:-}
    ECALL_KEY_PASSPHRASE: ${ECALL_KEY_PASSPHRASE:-}
    ECALL_BACKUP_PASSPHRASE: ${ECALL_BACKUP_PASSPHRASE:-}
  volumes:
    - data:/data
  depends_on:
    postgres:
      condition: service_healthy

services:
  postgres:
    image: postgres:18
    restart: unless-stopped
    environment:
      POSTGRES_USER: ecall
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD}
    volumes:
      - postgres:/var/lib/postgresql
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=ecall]
      interval: 5s
      retries: 12

  # Both use the image's health check, which asks /healthz on port 3000.
  api:
    <<: *service
    command: [serve, --no-jobs]
    ports:
      - 127.0.0.1:3000:3000

  worker:
    <<: *service
    command: [worker, --port, '3000']

volumes:
  postgres:
  data:
