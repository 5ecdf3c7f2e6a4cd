#!/usr/bin/env bash
# Builds release archives and their checksums in dist/, or in $DIST.
# The archive for this machine's platform also holds the HiGHS library.
#
# Usage: [VERSION=v1.2.3] scripts/dist.sh [OS/ARCH...]      (default: all six)
set -euo pipefail
cd "$(dirname "$0")/.."

(($# > 0)) || set -- {linux,darwin,windows}/{amd64,arm64}
version=${VERSION:-$(git describe --tags --always --dirty 2>/dev/null || echo devel)}
host=$(go env GOHOSTOS)/$(go env GOHOSTARCH)
mkdir -p "${DIST:=dist}"
dist=$(cd "$DIST" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# copy_licences FROM TO fails if the folder FROM has no licence, rather than ship without one.
copy_licences() {
  mkdir -p "$2"
  find "$1/" -maxdepth 1 -type f \( -iname 'licen[cs]e*' -o -iname 'copying*' -o -iname 'notice*' -o -iname 'patents*' \) \
    -exec install -m 644 {} "$2" \;
  if [[ -z $(ls "$2") ]]; then
    echo "dist.sh: $1 has no licence file" >&2
    return 1
  fi
}

add_go_licences() {
  local module folder
  copy_licences "$(go env GOROOT)" "$1/licenses/go"
  go list -deps -f '{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}' ./cmd/spanplan | sort -u |
    while read -r module folder; do
      copy_licences "$folder" "$1/licenses/$module"
      [[ ! -d $folder/THIRD_PARTY_LICENSES ]] || install -m 644 "$folder"/THIRD_PARTY_LICENSES/* "$1/licenses/$module"
    done
}

# Only the library is taken from the wheel: it does not use the OpenBLAS beside it.
add_highs() {
  PIP_ROOT_USER_ACTION=ignore python3 -m pip install --quiet --no-user --require-hashes --no-deps --only-binary :all: \
    --target "$work/wheel" -r solver/highs/requirements.txt
  local highs=$work/wheel/highsbox/highs_dist
  find "$highs" \( -name libhighs.so -o -name libhighs.dylib -o -name highs.dll \) -exec cp {} "$1" \;
  copy_licences "$highs/share/doc/HIGHS" "$1/licenses/HiGHS"
  cp scripts/highs-notices.txt "$1/licenses/HiGHS/NOTICES.txt"
}

archives=()
for target in "$@"; do
  export CGO_ENABLED=0 GOOS=${target%/*} GOARCH=${target#*/}
  name=spanplan-$version-$GOOS-$GOARCH
  folder=$work/$name
  go build -trimpath -ldflags "-s -w -X $(go list -m)/internal/cli.releaseVersion=$version" -o "$folder/" ./cmd/spanplan
  cp -R LICENSE README.md docs examples "$folder"
  add_go_licences "$folder"
  [[ $target != "$host" ]] || add_highs "$folder"
  if [[ $GOOS == windows ]]; then
    archives+=("$name.zip")
    (cd "$work" && python3 -m zipfile --create "$dist/$name.zip" "$name")
  else
    archives+=("$name.tar.gz")
    tar -czf "$dist/$name.tar.gz" -C "$work" "$name"
  fi
  echo "built $DIST/$name"
done

checksum=(sha256sum)
command -v sha256sum >/dev/null || checksum=(shasum -a 256)
(cd "$dist" && "${checksum[@]}" "${archives[@]}" >SHA256SUMS)
