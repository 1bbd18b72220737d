# Queue Origin and its database, with the Caddyfile at the repository's root.
# See docs/deployment.md.
#
# After a change to origin.env:     docker compose up -d
# After a change to the Caddyfile:  docker compose restart origin
# The image has no shell, so run other commands like this:
#   docker compose exec origin queue-origin audit verify --config /etc/queue-origin/Caddyfile
#
# DATABASE_URL and QUEUE_UPSTREAM are set below, and outrank origin.env. If your app is
# not at app:3000, set QUEUE_UPSTREAM in .env.
name: queue-origin

services:
  origin:
    build:
      context: ../..
      dockerfile: deploy/docker/Dockerfile
    restart: unless-stopped
    env_file: origin.env
    environment:
      DATABASE_URL: postgres://queue:${POSTGRES_PASSWORD:?set it in .env}@database/queue?sslmode=disable
      QUEUE_UPSTREAM: ${QUEUE_UPSTREAM:-app:3000}
    # IPv4 only. Docker relays IPv6 through a proxy of its own, which hides the
    # peer's address, and the guard would then refuse Cloudflare.
    ports:
      - "0.0.0.0:80:80"
      - "0.0.0.0:443:443"
    volumes:
      - ../../Caddyfile:/etc/queue-origin/Caddyfile:ro
      - certificates:/home/nonroot
    networks: [default, database]
    depends_on:
      database:
        condition: service_healthy
    read_only: true
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    stop_grace_period: 30s
    logging:
      driver: local

  # Add your app here. Give it no `ports`, or visitors can go around the gates.
  # app:
  #   image: your-app

  database:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: queue
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes:
      - database:/var/lib/postgresql/data
    networks: [database]
    healthcheck:
      # Over TCP: during its first start the server listens on its socket alone.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, queue]
      interval: 5s
      retries: 20

networks:
  database:
    internal: true

volumes:
  certificates:
  database:
