#!/usr/bin/env bash
# Prints the figures of docs/performance.md. Takes about five minutes on an idle machine.
# Without ../shared beside the checkout, it measures the sample estuary in place of those clouds.
set -euo pipefail
cd "$(dirname "$0")/../.."
cmake/setup.sh tests >&2
PATH=$PWD/build/bin:$PATH
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT

real=()
if [[ -d ../shared ]]; then
  ../shared/yardstick/yardstick make 1000000 "$work/seabed-1m.las"
  ../shared/yardstick/yardstick make 10000000 "$work/seabed-10m.las"
  real=(../shared/data/clouds/{soundings/riverbed_100k.xyz,lidar/ign_farmland.laz})
else
  for millions in 1 10; do
    leadline-samples "$work" --points "${millions}000000"
    mv "$work/estuary.las" "$work/estuary-${millions}m.las"
  done
fi

leadline-benchmark speed "${real[@]}" "$work"/*-1m.las "$work"/*-10m.las
echo
leadline-benchmark accuracy "${real[@]}" "$work"/*-1m.las

for cloud in "$work"/*-1m.las "$work"/*-10m.las; do
  printf '\nThe viewer on %s:\n' "$(basename "$cloud")"
  leadline tin --quiet "$cloud" -o "$work/product.h5"
  leadline view "$work/product.h5" --bench
done
