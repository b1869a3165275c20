# docker compose -f docker/compose.yaml up
# To let entrants hand in code, see submissions.yaml.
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
