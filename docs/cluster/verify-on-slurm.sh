#!/bin/bash
# Runs `heleshaw verify` as a Slurm job array, and merges the shards in a job that waits for it. See docs/ci.md.
#
#   verify-on-slurm.sh SHARDS DIR [options of heleshaw verify]
#
# The script submits itself, so these lines hold for both jobs. SBATCH_PARTITION, SBATCH_TIMELIMIT and the like override them.
#SBATCH --nodes=1
#SBATCH --ntasks=1
#SBATCH --cpus-per-task=1
#SBATCH --mem=4G
#SBATCH --time=01:00:00
set -euo pipefail

fail() {
  echo "error: $1" >&2
  exit 2
}

# .NET sees every core of a node unless Slurm confines the job.
export DOTNET_PROCESSOR_COUNT=${SLURM_CPUS_PER_TASK:-1}

case ${1:-} in
  --run-shard)
    exec "$HELESHAW" verify --shard "$SLURM_ARRAY_TASK_ID/$2" --out "$3/shard-$SLURM_ARRAY_TASK_ID" "${@:4}"
    ;;
  --run-merge)
    exec "$HELESHAW" merge "$2"/shard-*/results.json --out "$2/report"
    ;;
esac

[[ $# -ge 2 && $1 =~ ^[1-9][0-9]*$ && $2 != -* ]] || fail "usage: $(basename "$0") SHARDS DIR [options of heleshaw verify]"
shards=$1
folder=$(realpath -m -- "$2")
shift 2
command -v sbatch >/dev/null || fail "sbatch is not on PATH. Run this on a login node."
tool=$(command -v "${HELESHAW:-heleshaw}") || fail "${HELESHAW:-heleshaw} was not found. Put it on PATH, or set HELESHAW to its path."
HELESHAW=$(realpath -s -- "$tool")
export HELESHAW

# In a used folder, an earlier run's shard could stand in for one that was lost.
[[ ! -e $folder ]] || fail "$folder exists. Choose a new folder for each run."

# Finds a wrong option, a missing file or a solver that does not start now, not after the wait in the queue.
precheck=--dry-run
[[ ${SOLVER_NEEDS_NODE:-0} == 0 ]] || precheck=--list
"$HELESHAW" verify "$precheck" --shard "1/$shards" "$@" >/dev/null
mkdir -p -- "$folder/logs"
logs=${folder//%/%%}/logs

array=$(env -u SBATCH_WAIT sbatch --parsable --export=ALL --job-name=heleshaw-shard --array="1-$shards" \
  --output="$logs/shard-%a.log" "$0" --run-shard "$shards" "$folder" "$@")
array=${array%%;*}
echo "Submitted $shards shards as job $array. The report will be $folder/report/report.html." >&2

# With afterany the merge runs whatever became of the shards. Its exit code is the verdict, and its job id is printed.
exec sbatch --parsable --export=ALL --job-name=heleshaw-merge --dependency="afterany:$array" \
  --output="$logs/merge.log" "$0" --run-merge "$folder"
