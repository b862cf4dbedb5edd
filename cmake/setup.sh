#!/usr/bin/env bash
# Installs whichever Debian packages are missing, then configures build/ and builds.
# Usage: cmake/setup.sh [tools|tests|lint]    Each level includes the ones before it.
set -euo pipefail
cd "$(dirname "$0")/.."
level=${1:-tools}

packages=(g++ cmake ninja-build pkg-config libcgal-dev libcli11-dev libdeflate-dev
  libfast-float-dev libfmt-dev libgdal-dev libhdf5-dev libhwy-dev libtbb-dev nlohmann-json3-dev)
tests=OFF
if [[ $level != tools ]]; then
  tests=ON
  packages+=(libgmock-dev libgtest-dev libmeshoptimizer-dev librapidcheck-dev
    python3-h5py python3-netcdf4 python3-scipy python3-xarray)
fi
if [[ $level == lint ]]; then
  packages+=(clang-format-19 clang-tidy-19 flake8 git mypy shellcheck)
fi

install_missing() {
  local missing=() as_root=() package
  for package in "${packages[@]}"; do
    if [[ $(dpkg-query --show --showformat '${db:Status-Status}' "$package" 2>/dev/null) != installed ]]; then
      missing+=("$package")
    fi
  done
  if ((${#missing[@]} == 0)); then return; fi
  if ((EUID != 0)); then as_root=(sudo); fi
  echo "Installing ${missing[*]}"
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -qq --no-install-recommends "${missing[@]}"
}

if command -v apt-get >/dev/null; then
  install_missing
else
  echo "This is not Debian. Install the equivalents of: ${packages[*]}" >&2
fi

# A build folder that exists keeps its settings, but for gaining the tests.
settings=()
if [[ ! -f build/CMakeCache.txt ]]; then
  settings=(-G Ninja -DCMAKE_UNITY_BUILD=ON "-DLEADLINE_TESTS=$tests")
fi
if [[ $level != tools ]]; then settings+=(-DLEADLINE_TESTS=ON); fi
if [[ $level == lint ]]; then settings+=(-DLEADLINE_WERROR=ON); fi
cmake -S . -B build --log-level=WARNING "${settings[@]}"
cmake --build build --parallel "$(nproc)"
