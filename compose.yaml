# Limitline on PostgreSQL. It needs a password and a key first: see docs/deployment.md.
name: limitline

services:
  limitline:
    build: .
    environment:
      LIMITLINE_DATABASE_URL: postgresql://limitline@db/limitline
      # Kept out of the URL, where some characters would need escaping.
      PGPASSWORD: ${POSTGRES_PASSWORD:?put one in .env, as docs/deployment.md shows}
      LIMITLINE_WORKERS: ${LIMITLINE_WORKERS:-2}
    ports:
      - "${LIMITLINE_PUBLISH:-127.0.0.1:8000}:8000"
    volumes:
      - data:/data
    depends_on:
      db:
        condition: service_healthy
    read_only: true
    tmpfs:
      - /tmp
    cap_drop:
      - ALL
    security_opt:
      - no-new-privileges:true
    init: true
    restart: unless-stopped
    # Requests in flight get 60 s to finish.
    stop_grace_period: 70s

  db:
    image: postgres:15
    environment:
      POSTGRES_USER: limitline
      POSTGRES_DB: limitline
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?put one in .env, as docs/deployment.md shows}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, since the first start runs a temporary server on the socket alone.
      test: ["CMD", "pg_isready", "--host", "127.0.0.1", "--username", "limitline"]
      interval: 5s
      retries: 12
    restart: unless-stopped

volumes:
  data:
  database:
