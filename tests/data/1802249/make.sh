#!/bin/bash
# How the files here were made: make.sh PROGRAM, with the program built from commit 1802249.
# LHAPDF_DATA_PATH holds what tests/system/toy_set.py writes.
# They stand for users' files. Never make them again with a later program.
set -euo pipefail
program=$1 input=input.toml
trap 'rm "$input" table.csv' EXIT
printf '[scan]\nalpha_s = 0.1\nY = [4, 8]\nchains = 2\nsamples = 4000\n[output]\nbins = 4\nladders = 3\n' >"$input"
printf 'q,phi\n1,0\n2,1\n5,0.5\n10,0\n' >table.csv
run() { "$program" "$1" "$input" --output "$2.h5" "${@:3}" >/dev/null; }
dijets=(--set process.kind=dijet --set process.k_min=20)
collider=(--set process.kind=dijet --set process.k_min=35 --set collider.sqrt_s=7000 --set collider.pdf=Toy
  --set output.ladders=20)

run run ladder --set scan.alpha_s=running --set scan.intercept_precision=0.1 --set scan.max_chains=2
run run dijets "${dijets[@]}" --set process.k_min_b=25
run run running_dijets "${dijets[@]}" --set scan.alpha_s=running
run run impact --set process.kind=impact --set process.a.photon=T --set process.a.Q=3 --set process.b.table=table.csv
run run nll --set 'model.kernel=[nll,nll_resummed]' --set scan.Y=4
run run jets "${dijets[@]}" --set jets.pt_min=10 --set scan.samples=1000
run run observable --set observable.file=/proc/self/cwd/observable.cpp  # the program stores the path
run run paper --set sampler.method=paper --set scan.samples=64 --set sampler.sweeps=40
run solve solver --set 'scan.alpha_s=[0.1,running]'
run run first
run run second --set scan.seed=2 --set 'scan.alpha_s=[0.2,0.1]' --set scan.samples=3000
"$program" reduce first.h5 second.h5 --output merged.h5 >/dev/null
rm first.h5 second.h5
run run collider "${collider[@]}" --set scan.alpha_s=pdf --set 'scan.Y={edges=[3,4,6]}' --set model.kernel=nll_resummed
run run running_collider "${collider[@]}" --set scan.alpha_s=running --set scan.Y=4 --set 'process.k_min=[35,50]'

# Stopped when some chains are finished, one is half done and some are not begun.
"$program" "$input" --output unfinished.h5 "${collider[@]}" --set scan.alpha_s=pdf --set 'scan.Y={edges=[3,4,6]}' \
  --set scan.chains=3 --set scan.samples=200000 &
until (($(cat unfinished.h5.journal/*.records 2>/dev/null | wc -c) > 0)) &&
  "$program" status unfinished.h5 | grep -q ', [1-6] of 6'; do :; done
kill -USR1 $!
wait $! || (($? == 75))
"$program" status unfinished.h5 --json unfinished.json
