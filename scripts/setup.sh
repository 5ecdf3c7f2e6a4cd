#!/usr/bin/env bash
# Installs what spanplan and its tests use, skipping what is already there.
# Continuous integration and the Dockerfile both run it.
#
# Usage: scripts/setup.sh [PART...]      (default: every part)
#   solvers   lp_solve, and the libraries that HiGHS needs     apt-get
#   build     Python, pip and git                              apt-get
#   programs  CBC, GLPK, Chromium, ShellCheck, GCC and GDAL    apt-get
#   highs     HiGHS, in the user's cache                       pip
#   python    Gurobi, CPLEX and the HiGHS program, for tests   pip
#   lint      golangci-lint                                    go install
set -euo pipefail
cd "$(dirname "$0")/.."

linter_version=2.15.0
python_tools=(gurobipy==14.0.0 cplex==22.2.0.1)

apt_install() {
  if ! command -v apt-get >/dev/null; then
    echo "There is no apt-get here; install your system's packages for: $*" >&2
    return
  fi
  local missing=() as_root=(env DEBIAN_FRONTEND=noninteractive) package
  for package in "$@"; do
    [[ $(dpkg-query --show --showformat '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  ((EUID == 0)) || as_root=(sudo "${as_root[@]}")
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" apt-get install -qq --yes --no-install-recommends "${missing[@]}" >/dev/null
}

setup_solvers() { apt_install lp-solve libstdc++6 zlib1g; }

setup_build() {
  command -v git >/dev/null || apt_install git
  python3 -c 'import ensurepip, pip' 2>/dev/null || apt_install python3-pip python3-venv
}

# All are for tests: GCC links the race detector, and GDAL reads the maps that spanplan writes.
setup_programs() { apt_install coinor-cbc glpk-utils chromium shellcheck gcc libc6-dev gdal-bin; }

setup_highs() { go run ./cmd/spanplan solvers install; }

# The package solver/solvertest looks for this environment in Go's user cache folder.
setup_python() {
  local cache=${XDG_CACHE_HOME:-$HOME/.cache}
  [[ $(uname) != Darwin ]] || cache=$HOME/Library/Caches
  local tools=$cache/spanplan/test-tools
  "$tools/bin/python" -m pip --version &>/dev/null || python3 -m venv --clear "$tools"
  "$tools/bin/python" -m pip install --quiet --require-hashes -r solver/highs/requirements.txt
  "$tools/bin/python" -m pip install --quiet "${python_tools[@]}"
}

# Leaves the linter at .tools/golangci-lint. One built by an older Go cannot read this Go's library.
setup_lint() {
  local linter wanted
  wanted="version $linter_version built with $(go env GOVERSION) "
  mkdir -p .tools
  for linter in "$PWD/.tools/golangci-lint" "$(command -v golangci-lint)" "$(go env GOPATH)/bin/golangci-lint"; do
    if [[ $("$linter" version 2>/dev/null) == *"$wanted"* ]]; then
      [[ $linter -ef .tools/golangci-lint ]] || ln -sf "$linter" .tools/golangci-lint
      return
    fi
  done
  rm -f .tools/golangci-lint
  GOBIN=$PWD/.tools go install "github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v$linter_version"
}

(($# > 0)) || set -- solvers build programs highs python lint
for part in "$@"; do
  if ! declare -F "setup_$part" >/dev/null; then
    echo "setup.sh: there is no part '$part'; the top of the script lists them" >&2
    exit 2
  fi
  "setup_$part"
done
