version: "2"

formatters:
  enable: [gofmt]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0

linters:
  default: standard
  enable:
    - bidichk
    - copyloopvar
    - depguard
    - durationcheck
    - errorlint
    - gocheckcompilerdirectives
    - gocritic
    - gocyclo
    - makezero
    - nolintlint
    - revive
    - unconvert
    - unparam
    - usetesting
    - wastedassign

  exclusions:
    presets: [std-error-handling]

  settings:
    gocyclo:
      min-complexity: 25
    nolintlint:
      require-explanation: true
      require-specific: true
    revive:
      rules:
        - name: context-as-argument
          arguments: [{allowTypesBefore: "*testing.T,*testing.B,testing.TB"}]
        - name: error-naming
        - name: error-return
        - name: exported
          arguments: [disableStutteringCheck]
        - name: indent-error-flow
        - name: package-comments
        - name: receiver-naming
        - name: superfluous-else
        - name: unreachable-code
        - name: var-naming

    # Imports point only down the layers of docs/architecture.md. Each rule lets a
    # layer import itself and those below it. Tests may import anything.
    depguard:
      rules:
        solver:
          list-mode: lax
          files: ["${config-path}/solver/**", "!$test"]
          deny: &project
            - pkg: github.com/spanplan/spanplan/
              desc: imports point only down the layers
          allow:
            - github.com/spanplan/spanplan/internal/parallel
            - github.com/spanplan/spanplan/solver
        networks:
          list-mode: lax
          files: ["${config-path}/networks/**", "!$test"]
          deny: *project
          allow:
            - github.com/spanplan/spanplan/internal/parallel
            - github.com/spanplan/spanplan/solver
            - github.com/spanplan/spanplan/networks
        routes:
          list-mode: lax
          files: ["${config-path}/routes/**", "!$test"]
          deny: *project
          allow:
            - github.com/spanplan/spanplan/internal/parallel
            - github.com/spanplan/spanplan/solver
            - github.com/spanplan/spanplan/networks
            - github.com/spanplan/spanplan/routes
        design:
          list-mode: lax
          files: ["${config-path}/design/**", "!$test"]
          deny: *project
          allow:
            - github.com/spanplan/spanplan/internal/parallel
            - github.com/spanplan/spanplan/solver
            - github.com/spanplan/spanplan/networks
            - github.com/spanplan/spanplan/routes
            - github.com/spanplan/spanplan/design
        restorability:
          list-mode: lax
          files: ["${config-path}/restorability/**", "!$test"]
          deny: *project
          allow:
            - github.com/spanplan/spanplan/internal/parallel
            - github.com/spanplan/spanplan/solver
            - github.com/spanplan/spanplan/networks
            - github.com/spanplan/spanplan/routes
            - github.com/spanplan/spanplan/design
            - github.com/spanplan/spanplan/restorability
        analysis:
          list-mode: lax
          files: ["${config-path}/analysis/**", "!$test"]
          deny: *project
          allow:
            - github.com/spanplan/spanplan/internal/parallel
            - github.com/spanplan/spanplan/solver
            - github.com/spanplan/spanplan/networks
            - github.com/spanplan/spanplan/routes
            - github.com/spanplan/spanplan/design
            - github.com/spanplan/spanplan/restorability
            - github.com/spanplan/spanplan/analysis
        formulation:
          list-mode: lax
          files: ["${config-path}/formulation/**", "!$test"]
          deny: *project
          allow:
            - github.com/spanplan/spanplan/internal/parallel
            - github.com/spanplan/spanplan/solver
            - github.com/spanplan/spanplan/networks
            - github.com/spanplan/spanplan/routes
            - github.com/spanplan/spanplan/design
            - github.com/spanplan/spanplan/restorability
            - github.com/spanplan/spanplan/analysis
            - github.com/spanplan/spanplan/formulation
        benchmarks:
          list-mode: lax
          files: ["${config-path}/benchmarks/**", "!$test"]
          deny: *project
          allow:
            - github.com/spanplan/spanplan/internal/parallel
            - github.com/spanplan/spanplan/solver
            - github.com/spanplan/spanplan/networks
            - github.com/spanplan/spanplan/routes
            - github.com/spanplan/spanplan/design
            - github.com/spanplan/spanplan/restorability
            - github.com/spanplan/spanplan/analysis
            - github.com/spanplan/spanplan/formulation
            - github.com/spanplan/spanplan/benchmarks
