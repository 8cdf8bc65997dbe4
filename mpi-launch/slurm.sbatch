#!/bin/sh
# Runs ANKH on the nodes of a Slurm job, with a rank for each task. Options given to sbatch override those below.
#
#   ANKH=/path/to/mpi-launch/ankh sbatch --nodes=4 mpi-launch/slurm.sbatch energy protein.xyz --replicate 4x4x4
#
# Run "$ANKH doctor" once beforehand. It builds and sets up everything, so the nodes need no Maven or network.
# With mpirun and mpicc on PATH, the ranks talk over that MPI, and otherwise over TCP. ANKH_DEVICE=native or mpj decides.
#SBATCH --job-name=ankh
#SBATCH --nodes=1
#SBATCH --ntasks-per-node=2
#SBATCH --cpus-per-task=1
#SBATCH --time=00:30:00
#SBATCH --output=ankh-%j.out
#SBATCH --error=ankh-%j.err
set -eu

# Slurm runs a copy of this script, which cannot tell where ANKH is.
: "${ANKH:?set ANKH to the path of mpi-launch/ankh}"
export ANKH_REMOTE_SHELL=srun
device=mpj
if command -v mpirun >/dev/null && command -v "${MPICC:-mpicc}" >/dev/null; then device=native; fi

# Some versions leave SLURM_NTASKS unset. This list, such as "4(x3),2", is always there.
ranks=$(echo "$SLURM_TASKS_PER_NODE" | tr , '\n' | awk -F '[(x)]+' '{ n += $1 * ($2 == "" ? 1 : $2) } END { print n }')

# Under exec, the launcher gets Slurm's signals and the job gets its exit status.
exec "$ANKH" "$@" --device "${ANKH_DEVICE:-$device}" --ranks "${SLURM_NTASKS:-$ranks}" \
    --threads "${SLURM_CPUS_PER_TASK:-1}" --hosts /dev/stdin <<HOSTS
$(scontrol show hostnames "$SLURM_JOB_NODELIST")
HOSTS
