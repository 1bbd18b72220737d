# A stale list turns away the visitors whom Cloudflare sends from a new range.
name: Cloudflare ranges

on:
  schedule:
    - cron: "17 6 * * *"
  workflow_dispatch:

permissions:
  contents: read

jobs:
  drift:
    runs-on: ubuntu-latest
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-go@v6
        with:
          go-version-file: go.mod
      - run: go build ./cmd/queue-origin
      - name: Compare internal/cloudflare with the published lists
        run: ./queue-origin edge ranges --diff
