#!/usr/bin/env bash
# Installs what is missing, builds and runs the tests. Arguments go to ctest.
set -euo pipefail
cd "$(dirname "$0")/.."
cmake/setup.sh tests
ctest --test-dir build --parallel "$(nproc)" --output-on-failure --no-tests=error "$@"
