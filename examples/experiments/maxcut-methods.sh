#!/bin/sh
# Which method proves the MaxCut bound soonest?
# From the root of a clone: sh examples/experiments/maxcut-methods.sh [FOLDER]
set -eu
graphsdp() { node dist/cli/main.cjs "$@"; }
out=${1:-results/maxcut-methods}
mkdir -p "$out"

graphsdp experiment maxcut graphs/random-60.txt graphs/random-200-signs.txt graphs/torus-*.txt \
  --methods mixing,speedp,low-rank,dual-scaling,primal-dual \
  --bound-only --tol 1e-4 --seeds 1,2 --time-limit 30 --out "$out/results.jsonl"
graphsdp report "$out/results.jsonl" --out "$out/report.html"
