#!/bin/bash
# The report, after the array. usage: sbatch --dependency=afterany:ARRAY_JOB report.sbatch DIR
#SBATCH --ntasks=1
set -euo pipefail

export RAYON_NUM_THREADS=${SLURM_CPUS_PER_TASK:-1}
exec "${GLS_HOST:-gls-host}" report "$@"
