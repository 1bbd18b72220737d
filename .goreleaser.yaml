version: 2
project_name: queue-origin

builds:
  - main: ./cmd/queue-origin
    env: [CGO_ENABLED=0]
    targets: [linux_amd64, linux_arm64, darwin_amd64, darwin_arm64]
    flags: [-trimpath]
    ldflags:
      - -s -w -X github.com/queue-origin/queue-origin/internal/command.release=v{{ .Version }}
    mod_timestamp: "{{ .CommitTimestamp }}"

archives:
  - name_template: "{{ .ProjectName }}_{{ .Version }}_{{ .Os }}_{{ .Arch }}"
    files: [LICENSE, README.md, SECURITY.md, Caddyfile, deploy, docs, terraform/*.tf, terraform/example.tfvars, terraform/README.md]

nfpms:
  - formats: [deb]
    file_name_template: "{{ .ConventionalFileName }}"
    maintainer: The Queue Origin project
    homepage: https://github.com/queue-origin/queue-origin
    license: Apache-2.0
    section: web
    description: |-
      Origin server for sites behind Cloudflare
      Caddy with an origin guard, request verifiers and passkey sign-in.
    dependencies: [ca-certificates]
    suggests: [postgresql]
    contents:
      - src: deploy/queue-origin.service
        dst: /usr/lib/systemd/system/queue-origin.service
      - src: Caddyfile
        dst: /etc/queue-origin/Caddyfile
        type: config|noreplace
      - src: LICENSE
        dst: /usr/share/doc/queue-origin/copyright

checksum:
  name_template: checksums.txt

release:
  draft: true
  github:
    owner: queue-origin
    name: queue-origin
