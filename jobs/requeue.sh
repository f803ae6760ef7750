# shellcheck shell=bash disable=SC2154
# Runs bfklmpi in a SLURM job, and puts the job back in the queue if it was interrupted with work left.
#
# A launcher's exit status says little about the ranks, so the run's files tell whether work is left and whether
# this attempt added any. `bfklmpi status` would tell too, but reads every journal, and a kill leaves only seconds.

# A preemption may come before any work is saved. A job that has had this many restarts must show progress.
restarts_without_progress=5

# output_of ARGUMENT...: the run's result file, with links followed. It fails for bad input.
output_of() {
  [[ ${1:-} != run ]] || shift
  local resolved quoted
  # Some MPI libraries cannot start without their launcher. Status 2 is the program's own, for bad input.
  resolved=$("$program" check "$@" 2>/dev/null) || (($? == 2)) ||
    resolved=$(timeout --kill-after=5 300 "${bfkl_launcher[@]}" "$program" check "$@" 2>/dev/null </dev/null)
  quoted=$(sed -n '/^\[output\]$/,/^\[/s/^file = "\(.*\)"$/\1/p' <<<"$resolved")
  [[ $quoted ]] && readlink -m -- "$(expand_home "$(printf %b "${quoted//\\\"/\"}")")"
}

journal_bytes() {
  local size total=0
  while read -r size; do
    total=$((total + size))
  done < <(find "$output.journal/" -maxdepth 1 -name '*.records' -printf '%s\n' 2>/dev/null)
  echo "$total"
}

# Changes whenever the program writes the result file, which it does under another name.
output_stamp() { stat -c '%i %y' -- "$output" 2>/dev/null || true; }

has_work_left() { [[ -e $output.journal/input.toml || $(journal_bytes) != 0 ]]; }
has_finished() { [[ -e $output && $(output_stamp) != "$stamp_before" ]] && ! has_work_left; }
has_made_progress() { (($(journal_bytes) > bytes_before)); }

# SIGKILL follows SLURM's SIGTERM within seconds, so the job cannot wait for a launcher that hangs.
must_decide_now() { [[ $signalled == TERM ]] && ((SECONDS - stopping_since > 2)) && has_made_progress; }

# Prints what SLURM has done to the job: nothing, preempted, timed-out, requeued or cancelled.
fate_of_job() {
  local try record state reason preempted ends restarts
  for try in 1 2 3; do
    record=$(SLURM_TIME_FORMAT=%s unfiltered squeue --noheader --states=all --jobs "$job" \
      --Format 'State:40,PreemptTime:40,EndTime:40,RestartCnt:40,Reason:40') && break
    sleep "$try"
  done
  read -r state preempted ends restarts reason <<<"$record"
  [[ $preempted =~ ^[1-9][0-9]*$ ]] || preempted=''
  if [[ ! $restarts =~ ^[0-9]+$ ]]; then
    # SLURM does not answer, and every cancelled job gets SIGTERM.
    [[ $signalled == TERM ]] && echo cancelled || echo nothing
  elif ((restarts > ${SLURM_RESTART_COUNT:-0})); then
    echo requeued
  elif [[ $state != COMPLETING && $state != CANCELLED ]]; then
    [[ $preempted ]] && echo preempted || echo nothing
  # While a job ends, its state is COMPLETING whatever the cause. A job that its user cancels during the grace time
  # of a preemption ends later than its PreemptTime, which SLURM renews when the grace time is over.
  elif [[ $preempted ]] && ((ends - preempted <= 1)); then
    echo preempted
  elif [[ $reason == TimeLimit ]]; then
    echo timed-out
  else
    echo cancelled
  fi
}

# is_failure STATUS: bad input, a crash by SIGILL, SIGABRT, SIGBUS, SIGFPE or SIGSEGV, or the program's own status 1.
# They would recur. A launcher may give 1 for killed ranks too, but those leave their lock behind.
is_failure() {
  [[ $1 =~ ^(2|132|134|135|136|139)$ ]] ||
    [[ $1 == 1 && ! $(find "$output.journal/" -maxdepth 1 -name 'lock.*' 2>/dev/null) ]]
}

# deserves_another_try STATUS FATE: of a job that shows no progress.
deserves_another_try() {
  [[ $1 == 75 || ($2 == preempted && $1 != 2) ]] && ((${SLURM_RESTART_COUNT:-0} < restarts_without_progress))
}

# requeue_if_due: returns the job's exit status.
requeue_if_due() {
  local status=${launcher_status:-75} fate
  if ((status == 0)) && [[ ! $signalled ]] && ! has_work_left; then return 0; fi
  fate=$(fate_of_job)
  if is_failure "$status" && [[ ! $signalled && $fate == nothing ]]; then return "$status"; fi
  if has_finished || { ((status == 0)) && ! has_work_left; }; then return 0; fi
  case $fate in
    cancelled) return 75 ;;
    requeued) echo "SLURM has requeued job $job." && return 75 ;;
  esac
  if ! has_made_progress && ! deserves_another_try "$status" "$fate"; then
    echo "Job $job made no progress, so it is not requeued. Submit it again, perhaps with more time." >&2
    return $((status == 0 || status == 75 ? 1 : status))
  fi
  echo "Stopped with work left: requeueing job $job."
  unfiltered scontrol requeue "$job" ||
    echo "Could not requeue. Submit again, without --overwrite, to carry on." >&2
  return 75
}

# run_or_requeue ARGUMENT...: runs bfklmpi with the arguments on the job's tasks, and ends the job.
run_or_requeue() {
  local job=$SLURM_JOB_ID output bytes_before stamp_before status=0
  # One element's own number is also that of the whole array.
  if [[ ${SLURM_ARRAY_JOB_ID:-} ]]; then job=${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID; fi
  unset SLURM_CLUSTERS # it would send the questions about this job to other clusters
  note_signals
  output=$(output_of "$@") || true
  bytes_before=$(journal_bytes) stamp_before=$(output_stamp)
  if [[ " $* " == *' --overwrite '* ]] && ((${SLURM_RESTART_COUNT:-0} == 0)); then bytes_before=0; fi

  launch "${bfkl_launcher[@]}" "$program" "$@"
  follow_launch must_decide_now
  # The commands that decide must outlive a signal to the whole job.
  trap '' USR1 TERM
  requeue_if_due || status=$?
  [[ $launcher_status ]] || follow_launch
  exit "$status"
}
