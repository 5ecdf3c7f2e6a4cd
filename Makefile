.PHONY: build test lint bench setup dist ci clean

build: ## Build ./spanplan
	CGO_ENABLED=0 go build ./cmd/spanplan

test: ## Run the tests; those that need a missing tool are skipped
	go test ./...

lint: ## Vet and lint all code and tests
	scripts/setup.sh lint
	.tools/golangci-lint run

bench: ## Run each Go benchmark once
	go test -run '^$$' -bench . -benchtime 1x -timeout 0 -p 1 ./...

setup: ## Install every solver and tool that the tests can use
	scripts/setup.sh

dist: ## Build the release archives in dist/
	scripts/dist.sh

ci: ## Do all that continuous integration does
	bash .ci/run

clean:
	rm -rf spanplan dist .tools
