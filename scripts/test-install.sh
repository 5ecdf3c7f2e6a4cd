#!/usr/bin/env bash
# Installs spanplan outside the checkout, in the two ways that users do, each
# with an empty home folder, and runs the main job. The clone is of HEAD.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
trap 'echo "test-install.sh: failed at line $LINENO: $BASH_COMMAND" >&2' ERR
set -o errtrace
unset SPANPLAN_HIGHS SPANPLAN_OFFLINE

# main_job PROGRAM... designs a network, and has the checker verify the saved file.
main_job() {
  "$@" design cost239 -o design.json
  "$@" check design.json --json | grep '"valid": true'
}

from_archive() (
  echo "--- From the release archive, with no Python and no installing"
  DIST=$work/dist VERSION=v0.0.0-test "$checkout/scripts/dist.sh" "$(go env GOHOSTOS)/$(go env GOHOSTARCH)"
  mkdir -p "$work"/archive/{home,bin,job}
  cd "$work/archive"
  tar -xzf "$work"/dist/*.tar.gz
  ln -s "$PWD"/spanplan-*/spanplan bin/
  ls spanplan-*/licenses/{HiGHS/LICENSE.txt,go/LICENSE,github.com/ebitengine/purego/LICENSE} >/dev/null
  spanplan=(env -i HOME="$PWD/home" PATH="$PWD/bin" SPANPLAN_OFFLINE=1 spanplan)
  cd job
  "${spanplan[@]}" --version | grep v0.0.0-test
  "${spanplan[@]}" solvers | grep '^highs .*/spanplan-v0.0.0-test'
  main_job "${spanplan[@]}"
  rmdir ../home # fails unless it is still empty
)

from_clone() (
  echo "--- From a clone, installing HiGHS on the first solve"
  # Go's caches, and the settings that lead to the package registries, stay as they are.
  for variable in GOCACHE GOMODCACHE GOENV; do export "$variable=$(go env $variable)"; done
  [[ ! -f ~/.config/pip/pip.conf ]] || export PIP_CONFIG_FILE=${PIP_CONFIG_FILE:-~/.config/pip/pip.conf}
  mkdir -p "$work"/clone/{home,job}
  cd "$work/clone"
  git clone --quiet "file://$checkout" source
  unset XDG_CACHE_HOME XDG_CONFIG_HOME
  export HOME=$PWD/home GOBIN=$PWD/bin CGO_ENABLED=0
  go install -C source -trimpath ./cmd/spanplan
  PATH=$GOBIN:$PATH
  cd job
  if spanplan solvers | grep '^highs .*not found'; then
    first_runs
    damaged_cache
  fi
  main_job spanplan
)

first_runs() {
  local status=0
  SPANPLAN_OFFLINE=1 spanplan design cost239 2>offline.log || status=$?
  [[ $status == 4 ]]
  grep 'spanplan solvers install' offline.log
  # Of two first runs at once, one installs and both succeed.
  spanplan design cost239 >/dev/null 2>first.log &
  spanplan design cost239 >/dev/null 2>second.log
  wait $!
  [[ $(cat first.log second.log | grep -c 'installing HiGHS') == 1 ]]
}

# A damaged library is installed again, here from a folder of wheels, and whatever pip is told of where to install.
damaged_cache() {
  python3 -m pip download --quiet --no-deps --dest wheels -r ../source/solver/highs/requirements.txt
  echo 'raise SystemExit("the pip.py of the current folder was run")' >pip.py
  dd if=/dev/zero of="$(find ../home -name 'libhighs.*')" bs=4096 seek=300 count=100 conv=notrunc 2>/dev/null
  PIP_NO_INDEX=1 PIP_FIND_LINKS=wheels PIP_PREFIX=$PWD/elsewhere PIP_ROOT=$PWD/elsewhere PIP_TARGET=$PWD/elsewhere PIP_USER=1 \
    spanplan design cost239 >/dev/null 2>damaged.log
  grep 'installing HiGHS' damaged.log
  [[ ! -e elsewhere ]]
}

from_archive
from_clone
echo "Both installations work."
