#!/bin/bash
# How the files here were made: make.sh PROGRAM, with the program built from commit 5b9b176.
# They stand for users' files. Never make them again with a later program.
set -euo pipefail
program=$1 input=$(mktemp)
trap 'rm "$input"' EXIT
printf '[scan]\nalpha_s = 0.1\nY = [4, 8]\nchains = 2\nsamples = 4000\n[output]\nbins = 4\nladders = 3\n' >"$input"
run() { "$program" "$1" "$input" --output "$2.h5" "${@:3}" >/dev/null; }
dijets=(--set process.kind=dijet --set process.k_min=20 --set process.k_min_b=25)

run run ladder --set 'scan.alpha_s=[running,0.1]' --set model.running.n_f=4 --set sampler.sweeps=1
run run dijets "${dijets[@]}" --set process.k_max=500
run run jets "${dijets[@]}" --set jets.pt_min=10 --set scan.samples=1000
run run dy_min --set model.dy_min=0.5 --set scan.precision=0.002
run run collinear --set model.constraint=collinear --set model.q_b=5
run run paper --set sampler.method=paper --set scan.samples=64 --set sampler.sweeps=40
run solve solver --set 'scan.alpha_s=[0.1,running]'
run run first
run run second --set scan.seed=2 --set 'scan.alpha_s=[0.2,0.1]' --set scan.samples=3000
"$program" reduce first.h5 second.h5 --output merged.h5 >/dev/null
rm first.h5 second.h5

# Stopped when some chains are finished, some half done and some not begun.
"$program" "$input" --output unfinished.h5 --threads 2 --set 'scan.alpha_s=[0.1,running]' --set scan.Y=4 \
  --set scan.chains=3 --set scan.samples=1000000 &
until (($(cat unfinished.h5.journal/*.records 2>/dev/null | wc -c) > 0)) &&
  "$program" status unfinished.h5 | grep -q ', [2-6] of 6'; do :; done
kill -USR1 $!
wait $! || (($? == 75))
"$program" status unfinished.h5 --json unfinished.json

PYTHONPATH=$(dirname "$program")/../tools/src /usr/bin/python3 user_script.py ladder.h5 >user_script.json
