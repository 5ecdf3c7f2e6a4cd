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

    # Imports point only down the tables of docs/architecture.md. In a rule, the
    # longest matching name decides. Tests may import anything.
    depguard:
      rules:
        libraries:
          list-mode: lax
          files: ["${config-path}/solver/**", "${config-path}/networks/**", "${config-path}/routes/**", "${config-path}/design/**", "${config-path}/restorability/**", "${config-path}/analysis/**", "${config-path}/formulation/**", "${config-path}/benchmarks/**", "!$test"]
          deny:
            - {pkg: github.com/spanplan/spanplan/internal, desc: a library knows nothing of the program}
            - {pkg: github.com/spf13, desc: a library knows nothing of the program}
          allow:
            - github.com/spanplan/spanplan/internal/parallel
            - github.com/spanplan/spanplan/internal/timeshare
        solver:
          list-mode: lax
          files: ["${config-path}/solver/**", "!$test"]
          deny:
            - {pkg: github.com/spanplan/spanplan/networks, desc: it is a higher layer}
            - {pkg: github.com/spanplan/spanplan/routes, desc: it is a higher layer}
            - {pkg: github.com/spanplan/spanplan/design, desc: it is a higher layer}
            - {pkg: github.com/spanplan/spanplan/restorability, desc: it is a higher layer}
            - {pkg: github.com/spanplan/spanplan/analysis, desc: it is a higher layer}
            - {pkg: github.com/spanplan/spanplan/formulation, desc: it is a higher layer}
            - {pkg: github.com/spanplan/spanplan/benchmarks, desc: it is a higher layer}
        networks:
          list-mode: lax
          files: ["${config-path}/networks/**", "!$test"]
          deny:
            - {pkg: github.com/spanplan/spanplan/routes, desc: it is a higher layer}
            - {pkg: github.com/spanplan/spanplan/design, desc: it is a higher layer}
            - {pkg: github.com/spanplan/spanplan/restorability, desc: it is a higher layer}
            - {pkg: github.com/spanplan/spanplan/analysis, desc: it is a higher layer}
            - {pkg: github.com/spanplan/spanplan/formulation, desc: it is a higher layer}
            - {pkg: github.com/spanplan/spanplan/benchmarks, desc: it is a higher layer}
        routes:
          list-mode: lax
          files: ["${config-path}/routes/**", "!$test"]
          deny:
            - {pkg: github.com/spanplan/spanplan/design, desc: it is a higher layer}
            - {pkg: github.com/spanplan/spanplan/restorability, desc: it is a higher layer}
            - {pkg: github.com/spanplan/spanplan/analysis, desc: it is a higher layer}
            - {pkg: github.com/spanplan/spanplan/formulation, desc: it is a higher layer}
            - {pkg: github.com/spanplan/spanplan/benchmarks, desc: it is a higher layer}
        design:
          list-mode: lax
          files: ["${config-path}/design/**", "!$test"]
          deny:
            - {pkg: github.com/spanplan/spanplan/restorability, desc: it is a higher layer}
            - {pkg: github.com/spanplan/spanplan/analysis, desc: it is a higher layer}
            - {pkg: github.com/spanplan/spanplan/formulation, desc: it is a higher layer}
            - {pkg: github.com/spanplan/spanplan/benchmarks, desc: it is a higher layer}
        restorability:
          list-mode: lax
          files: ["${config-path}/restorability/**", "!$test"]
          deny:
            - {pkg: github.com/spanplan/spanplan/analysis, desc: it is a higher layer}
            - {pkg: github.com/spanplan/spanplan/formulation, desc: it is a higher layer}
            - {pkg: github.com/spanplan/spanplan/benchmarks, desc: it is a higher layer}
        analysis:
          list-mode: lax
          files: ["${config-path}/analysis/**", "!$test"]
          deny:
            - {pkg: github.com/spanplan/spanplan/formulation, desc: it is a higher layer}
            - {pkg: github.com/spanplan/spanplan/benchmarks, desc: it is a higher layer}
        formulation:
          list-mode: lax
          files: ["${config-path}/formulation/**", "!$test"]
          deny:
            - {pkg: github.com/spanplan/spanplan/benchmarks, desc: it is a higher layer}

        # What schemes share never imports a scheme, and no scheme imports another.
        formulation-base:
          list-mode: lax
          files: ["${config-path}/formulation/internal/fault/**", "${config-path}/formulation/internal/capacity/**", "!$test"]
          deny:
            - {pkg: github.com/spanplan/spanplan/formulation, desc: it is a higher layer}
        formulation-instance:
          list-mode: lax
          files: ["${config-path}/formulation/internal/instance/**", "${config-path}/formulation/internal/colgen/**", "!$test"]
          deny:
            - {pkg: github.com/spanplan/spanplan/formulation, desc: it is a higher layer}
          allow:
            - github.com/spanplan/spanplan/formulation/internal/fault
            - github.com/spanplan/spanplan/formulation/internal/capacity
        formulation-search:
          list-mode: lax
          files: ["${config-path}/formulation/internal/search/**", "${config-path}/formulation/internal/partition/**", "!$test"]
          deny:
            - {pkg: github.com/spanplan/spanplan/formulation, desc: it is a higher layer}
          allow:
            - github.com/spanplan/spanplan/formulation/internal/fault
            - github.com/spanplan/spanplan/formulation/internal/capacity
            - github.com/spanplan/spanplan/formulation/internal/instance
        span:
          list-mode: lax
          files: ["${config-path}/formulation/internal/span/**", "${config-path}/restorability/internal/span/**", "!$test"]
          deny:
            - {pkg: github.com/spanplan/spanplan/formulation/internal/cycle, desc: it is another scheme}
            - {pkg: github.com/spanplan/spanplan/formulation/internal/endtoend, desc: it is another scheme}
            - {pkg: github.com/spanplan/spanplan/restorability/internal/cycle, desc: it is another scheme}
            - {pkg: github.com/spanplan/spanplan/restorability/internal/endtoend, desc: it is another scheme}
        cycle:
          list-mode: lax
          files: ["${config-path}/formulation/internal/cycle/**", "${config-path}/restorability/internal/cycle/**", "!$test"]
          deny:
            - {pkg: github.com/spanplan/spanplan/formulation/internal/span, desc: it is another scheme}
            - {pkg: github.com/spanplan/spanplan/formulation/internal/endtoend, desc: it is another scheme}
            - {pkg: github.com/spanplan/spanplan/restorability/internal/span, desc: it is another scheme}
            - {pkg: github.com/spanplan/spanplan/restorability/internal/endtoend, desc: it is another scheme}
        endtoend:
          list-mode: lax
          files: ["${config-path}/formulation/internal/endtoend/**", "${config-path}/restorability/internal/endtoend/**", "!$test"]
          deny:
            - {pkg: github.com/spanplan/spanplan/formulation/internal/span, desc: it is another scheme}
            - {pkg: github.com/spanplan/spanplan/formulation/internal/cycle, desc: it is another scheme}
            - {pkg: github.com/spanplan/spanplan/restorability/internal/span, desc: it is another scheme}
            - {pkg: github.com/spanplan/spanplan/restorability/internal/cycle, desc: it is another scheme}
        checker-base:
          list-mode: lax
          files: ["${config-path}/restorability/internal/**", "!${config-path}/restorability/internal/span/**", "!${config-path}/restorability/internal/cycle/**", "!${config-path}/restorability/internal/endtoend/**", "!$test"]
          deny:
            - {pkg: github.com/spanplan/spanplan/restorability/internal/span, desc: it is a scheme}
            - {pkg: github.com/spanplan/spanplan/restorability/internal/cycle, desc: it is a scheme}
            - {pkg: github.com/spanplan/spanplan/restorability/internal/endtoend, desc: it is a scheme}

        # The program: searches, then findings, then pages, then commands.
        planning:
          list-mode: lax
          files: ["${config-path}/internal/planning/**", "!$test"]
          deny:
            - {pkg: github.com/spanplan/spanplan/internal, desc: it is a higher layer}
            - {pkg: github.com/spf13, desc: it is a higher layer}
          allow:
            - github.com/spanplan/spanplan/internal/planning
            - github.com/spanplan/spanplan/internal/parallel
            - github.com/spanplan/spanplan/internal/timeshare
        study:
          list-mode: lax
          files: ["${config-path}/internal/study/**", "!$test"]
          deny:
            - {pkg: github.com/spanplan/spanplan/internal/report, desc: it is a higher layer}
            - {pkg: github.com/spanplan/spanplan/internal/cli, desc: it is a higher layer}
            - {pkg: github.com/spf13, desc: it is a higher layer}
        report:
          list-mode: lax
          files: ["${config-path}/internal/report/**", "!$test"]
          deny:
            - {pkg: github.com/spanplan/spanplan/internal/cli, desc: it is a higher layer}
            - {pkg: github.com/spf13, desc: it is a higher layer}
        commands:
          list-mode: lax
          files: ["${config-path}/internal/cli/*/**", "!$test"]
          deny:
            - {pkg: github.com/spanplan/spanplan/internal/cli, desc: a command imports no other}
          allow:
            - github.com/spanplan/spanplan/internal/cli/cmdline
            - github.com/spanplan/spanplan/internal/cli/console
            - github.com/spanplan/spanplan/internal/cli/goals
            - github.com/spanplan/spanplan/internal/cli/input
            - github.com/spanplan/spanplan/internal/cli/output
            - github.com/spanplan/spanplan/internal/cli/solving
            - github.com/spanplan/spanplan/internal/cli/subject
