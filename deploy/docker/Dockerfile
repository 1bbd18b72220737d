# From the repository's root: docker build -f deploy/docker/Dockerfile -t queue-origin .
FROM --platform=$BUILDPLATFORM golang:1.26 AS build
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
ARG TARGETOS TARGETARCH
RUN --mount=type=cache,target=/root/.cache/go-build \
    CGO_ENABLED=0 GOOS=$TARGETOS GOARCH=$TARGETARCH \
    go build -trimpath -ldflags '-s -w' -o /queue-origin ./cmd/queue-origin

# No shell and no root. Docker lets any user listen on 80 and 443.
FROM gcr.io/distroless/static-debian12:nonroot
COPY --from=build /queue-origin /usr/bin/queue-origin
COPY Caddyfile /etc/queue-origin/Caddyfile

# Certificates live under the home directory. The admin API has no password, so
# it is on a socket, out of reach of a container that shares the network.
ENV CADDY_ADMIN=unix//home/nonroot/admin.sock
VOLUME /home/nonroot
EXPOSE 80 443

ENTRYPOINT ["/usr/bin/queue-origin"]
CMD ["run", "--config", "/etc/queue-origin/Caddyfile"]
