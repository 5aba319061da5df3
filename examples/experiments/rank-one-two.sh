#!/bin/sh
# Burer, Monteiro and Zhang's (2002) stable-set heuristics: does rank two find larger sets than rank one?
# From the root of a clone: sh examples/experiments/rank-one-two.sh [FOLDER]
set -eu
graphsdp() { node dist/cli/main.cjs "$@"; }
out=${1:-results/rank-one-two}
mkdir -p "$out"

graphsdp generate random 150 --probability 0.1 --out "$out/sparse-150.txt"
graphsdp generate random 150 --probability 0.5 --out "$out/dense-150.txt"
graphsdp generate hamming 7 --distances 1,2 --out "$out/code-7.txt"
graphsdp experiment stable-set "$out"/*.txt \
  --searches rank-one,rank-two --no-bound --seeds 1..5 --out "$out/results.jsonl"
graphsdp report "$out/results.jsonl" --out "$out/report.html"
