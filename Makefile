GOLANGCI_LINT ?= $(shell scripts/setup.sh --linter-path)

.PHONY: build test lint bench setup dist ci clean

build: ## Build bin/spanplan
	CGO_ENABLED=0 go build -o bin/ ./cmd/spanplan

test: ## Run the tests; those that need a missing tool are skipped
	go test ./...

lint: ## Vet and lint all code and tests
	scripts/setup.sh lint
	go vet ./...
	$(GOLANGCI_LINT) run

bench: ## Run the Go benchmarks
	go test -run '^$$' -bench . -benchtime 1x -timeout 0 ./...

setup: ## Install every solver and tool that the tests can use (Debian and Ubuntu)
	scripts/setup.sh

dist: ## Build the release archives in dist/
	scripts/dist.sh

ci: ## Do all that continuous integration does
	CI=true bash .ci/run

clean:
	rm -rf bin dist
