#!/usr/bin/env bash
# A job array that solves a set, each task with one GPU and its own share of the instances:
#   sbatch tools/slurm/kiln.sbatch PATH... --out DIR [more options of kiln batch]
# KILN is the program, if it is not on the PATH. Options given to sbatch override those below.
#SBATCH --job-name=kiln
#SBATCH --array=0-3
#SBATCH --cpus-per-task=8
#SBATCH --gres=gpu:1
#SBATCH --time=01:00:00
#SBATCH --signal=B:USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append
set -u

# Two minutes before the time limit, kiln saves what it has, and the task goes back in the queue.
warned=0
trap 'warned=1; kill -USR1 "$solver"' USR1
"${KILN:-kiln}" batch "$@" &
solver=$!
wait "$solver"
status=$?
if ((warned)); then
    wait "$solver"
    status=$?
    # An instance starts its time limit again, so one longer than the job's would go round for ever.
    if ((${SLURM_RESTART_COUNT:-0} < ${KILN_REQUEUES:-20})); then
        scontrol requeue "${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID"
    fi
fi
exit "$status"
