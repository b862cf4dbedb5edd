#!/usr/bin/env bash
# Installs what is missing, builds, and turns a made-up estuary survey into a TIN in build/demo/.
set -euo pipefail
cd "$(dirname "$0")/.."
cmake/setup.sh tools
PATH=$PWD/build/bin:$PATH
mkdir -p build/demo
cd build/demo

show() {
  printf '\n$ %s\n' "$*"
  "$@"
}

show leadline-samples .
show leadline tin estuary.las -o estuary.h5
show leadline info estuary.h5
show leadline verify estuary.h5 --against estuary.las
show leadline export estuary.h5 --tolerance 25cm -o estuary.ply
printf '\nThe results are in %s\n' "$PWD"
