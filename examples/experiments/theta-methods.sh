#!/bin/sh
# Which method encloses the Lovász number soonest? theta.tsv has the values that are known in closed form.
# From the root of a clone: sh examples/experiments/theta-methods.sh [FOLDER]
set -eu
graphsdp() { node dist/cli/main.cjs "$@"; }
out=${1:-results/theta-methods}
mkdir -p "$out"

graphsdp experiment theta graphs/petersen.txt graphs/kneser-7-2.txt graphs/paley-61.txt graphs/hamming-6.txt \
  --methods admm,low-rank,dual-scaling,modified-barrier,primal-dual \
  --tol 1e-5 --time-limit 30 --reference examples/experiments/theta.tsv --out "$out/results.jsonl"
graphsdp report "$out/results.jsonl" --out "$out/report.html"
