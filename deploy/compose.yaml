# One server and its database. docs/operating/containers.md says how to make the three secrets.
name: countersign

services:
  countersign:
    image: countersign
    build:
      context: ../target/release
      dockerfile: ../../deploy/Containerfile
    environment:
      COUNTERSIGN_DATABASE_URL_FILE: /run/secrets/database-url
      COUNTERSIGN_MASTER_KEY_FILE: /run/secrets/master-key
      COUNTERSIGN_PUBLIC_URL: ${COUNTERSIGN_PUBLIC_URL:-http://localhost:8080}
    secrets: [database-url, master-key]
    # For a TLS proxy on this machine.
    ports: ["127.0.0.1:8080:8080"]
    volumes: ["data:/data"]
    read_only: true
    tmpfs: [/tmp]
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    # A core dump would hold the master key.
    ulimits: { core: 0 }
    stop_grace_period: 30s
    restart: unless-stopped
    healthcheck:
      # The image has no HTTP client.
      test:
        - CMD
        - bash
        - -c
        - exec 3<>/dev/tcp/127.0.0.1/8080 && printf 'GET /readyz HTTP/1.0\r\n\r\n' >&3 && grep -q ' 200 ' <&3
      interval: 10s
      start_period: 2m
    depends_on:
      postgres: { condition: service_healthy }

  postgres:
    # No newer than the image's pg_dump, or `backup` fails.
    image: postgres:15
    environment:
      POSTGRES_USER: countersign
      POSTGRES_PASSWORD_FILE: /run/secrets/database-password
    secrets: [database-password]
    volumes: ["database:/var/lib/postgresql/data"]
    user: postgres
    read_only: true
    tmpfs: [/tmp, /run/postgresql:mode=1777]
    cap_drop: [ALL]
    restart: unless-stopped
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=countersign]
      interval: 5s

secrets:
  database-password: { file: secrets/database-password }
  database-url: { file: secrets/database-url }
  master-key: { file: secrets/master-key }

volumes:
  data:
  database:
