version: "2"

linters:
  default: standard
  enable:
    - asciicheck
    - bidichk
    - bodyclose
    - copyloopvar
    - durationcheck
    - errname
    - errorlint
    - gocheckcompilerdirectives
    - gosec
    - makezero
    - misspell
    - nilnesserr
    - nolintlint
    - nosprintfhostport
    - reassign
    - rowserrcheck
    - unconvert
    - usestdlibvars
    - wastedassign
  settings:
    gosec:
      excludes:
        - G101 # takes the names of variables and headers for credentials
        - G104 # errcheck's job
        - G204 # operators choose the programs,
        - G304 # the files
        - G702 # (the same three, by taint analysis)
        - G703
        - G704 # and the URLs
    nolintlint:
      allow-unused: true
      require-explanation: true
      require-specific: true
    usestdlibvars:
      http-status-code: false
  exclusions:
    generated: strict
    presets:
      - std-error-handling
    rules:
      # Tests use fixed keys, weak randomness and odd requests on purpose, and
      # their helpers close the bodies of the replies that they return.
      - path: (_test\.go$|^internal/testkit/)
        linters: [gosec, bodyclose]

formatters:
  enable:
    - gofmt
    - goimports
  settings:
    goimports:
      local-prefixes:
        - github.com/queue-origin/queue-origin
  exclusions:
    generated: strict

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
