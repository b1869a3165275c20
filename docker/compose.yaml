# docker compose -f docker/compose.yaml up
# To let entrants hand in code, see submissions.yaml. For the profile "workers", see docs/workers.md.
services:
  arena:
    build:
      context: ..
      dockerfile: docker/Dockerfile
      target: arena
    ports:
      - "${SNAKEPIT_PUBLISH:-127.0.0.1:8080}:8080"
    environment:
      SNAKEPIT_ALLOW_HOST: "arena,${SNAKEPIT_DOMAIN:-localhost}"
      SNAKEPIT_OPERATOR_TOKEN: "${SNAKEPIT_OPERATOR_TOKEN:-}"
      SNAKEPIT_PROXY_HEADER: "${SNAKEPIT_PROXY_HEADER:-}"
      # Empty unless the password is set.
      SNAKEPIT_QUEUE: "${ARENA_PASSWORD:+nats://nats:4222}"
      NATS_USER: arena
      NATS_PASSWORD: "${ARENA_PASSWORD:-}"
    volumes:
      - data:/data
    cap_drop: [ALL]
    restart: unless-stopped

  # It plays one match and ends, so each restart is a new match.
  starter:
    build:
      context: ..
      dockerfile: docker/Dockerfile
      target: starter
    command: ["ws://arena:8080/ws"]
    depends_on:
      arena:
        condition: service_healthy
    cap_drop: [ALL]
    restart: unless-stopped

  nats:
    build:
      context: ..
      dockerfile: docker/Dockerfile
      target: nats
    profiles: [workers]
    environment:
      ARENA_PASSWORD:
      WORKER_PASSWORD:
    cap_drop: [ALL]
    restart: unless-stopped

  worker:
    build:
      context: ..
      dockerfile: docker/Dockerfile
      target: languages
    profiles: [workers]
    command: ["worker", "--queue", "nats://nats:4222"]
    environment:
      NATS_USER: worker
      NATS_PASSWORD: "${WORKER_PASSWORD:-}"
      SNAKEPIT_CONCURRENCY: "${SNAKEPIT_CONCURRENCY:-1}"
    # The image's check is for an arena.
    healthcheck:
      disable: true
    depends_on: [nats]
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    restart: unless-stopped

  caddy:
    image: caddy:2
    profiles: [tls]
    ports: ["80:80", "443:443"]
    environment:
      SNAKEPIT_DOMAIN: "${SNAKEPIT_DOMAIN:-localhost}"
    volumes:
      - ./Caddyfile:/etc/caddy/Caddyfile:ro
      - certificates:/data
    depends_on: [arena]
    restart: unless-stopped

volumes:
  data:
    name: snakepit
  certificates:
    name: snakepit-certificates
