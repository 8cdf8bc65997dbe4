#!/bin/sh
# Runs ANKH on the nodes of a Slurm job, with a rank for each task. Options given to sbatch override those below.
#
#   ANKH=/path/to/mpi-launch/ankh sbatch --nodes=4 mpi-launch/slurm.sbatch energy protein.xyz --replicate 4x4x4
#
# Run "$ANKH doctor" once beforehand. It builds and sets up everything, so the nodes need no Maven or network.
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

# Under exec, the launcher gets Slurm's signals and the job gets its exit status.
exec "$ANKH" "$@" --ranks "$SLURM_NTASKS" --threads "${SLURM_CPUS_PER_TASK:-1}" --hosts /dev/stdin <<HOSTS
$(scontrol show hostnames "$SLURM_JOB_NODELIST")
HOSTS
