# shellcheck shell=sh disable=SC2034
# How mpi-launch/ankh finds the memory that it may use, and the ranks that share that memory.

# "srun -n 8 --pty bash" starts a shell with the variables of a rank, and each command typed there inherits them.
# Such a command is no rank, unless an mpirun has started it.
forget_slurm_shell() {
    [ -n "${SLURM_STEP_NUM_TASKS:-}" ] && [ "${SLURM_TASK_PID:-}" != $$ ] || return 0
    [ -z "${OMPI_COMM_WORLD_SIZE:-}${MPI_LOCALNRANKS:-}" ] || return 0
    # The tasks of a second srun inherit SLURM_PTY_PORT from that shell, but have no terminal.
    case $(readlink "/proc/${SLURM_TASK_PID:-}/fd/0") in
    /dev/pts/*) ;;
    '') [ -n "${SLURM_PTY_PORT:-}" ] || return 0 ;;
    *) return 0 ;;
    esac
    # shellcheck disable=SC2046
    unset SLURM_STEP_NUM_TASKS SLURM_STEP_TASKS_PER_NODE SLURM_PROCID \
        $(env | sed -nE 's/^(PMI_(RANK|SIZE|FD|JOBID)|PMIX_(RANK|NAMESPACE|SERVER_[A-Z0-9]*))=.*/\1/p')
}

# Sets $local_ranks to the number of ranks that were started on this host.
count_local_ranks() {
    local_ranks=${ANKH_TCP_LOCAL_RANKS:-${OMPI_COMM_WORLD_LOCAL_SIZE:-${MPI_LOCALNRANKS:-}}}
    if [ -z "$local_ranks" ] && [ -n "${SLURM_STEP_TASKS_PER_NODE:-}" ]; then
        # The list "4(x3),2" means four tasks on each of three nodes, and two on the last.
        local_ranks=$(echo "$SLURM_STEP_TASKS_PER_NODE" | tr , '\n' | awk -F '[(x)]+' -v node="${SLURM_NODEID:-0}" \
            '(node -= $2 == "" ? 1 : $2) < 0 { print $1; exit }')
    fi
    local_ranks=${local_ranks:-1}
}

# limit_memory AMOUNT UNITS_PER_MIB: lowers $memory. Anything but a positive number means no limit.
limit_memory() {
    case $1 in '' | 0* | *[!0-9]*) return 0 ;; esac
    [ $(($1 / $2)) -ge "$memory" ] || memory=$(($1 / $2))
}

# limit_by_cgroups FILE DIRECTORY: takes this process's list of control groups, and where they are mounted.
# The JVM reads the limit of its own group alone, whereas Slurm and systemd put theirs on a parent.
limit_by_cgroups() {
    [ -r "$1" ] || return 0
    while IFS=: read -r _ controllers group; do
        case ,$controllers, in
        ,,) mount=$2 file=memory.max ;;
        *,memory,*) mount=$2/memory file=memory.limit_in_bytes ;;
        *) continue ;;
        esac
        group=$group/
        while [ "$group" != "${group%/*}" ]; do
            group=${group%/*}
            if [ -r "$mount$group/$file" ] && read -r bytes <"$mount$group/$file"; then
                limit_memory "$bytes" 1048576
            fi
        done
    done <"$1"
}

# Sets $installed_memory, and $memory to the part that this process and its fellow ranks may use, both in MiB.
find_memory() {
    installed_memory=$((1 << 40))
    if [ -r /proc/meminfo ]; then read -r _ installed_memory _ </proc/meminfo; fi
    installed_memory=$((installed_memory / 1024))
    memory=$installed_memory
    limit_by_cgroups /proc/self/cgroup /sys/fs/cgroup
    # Without control groups, Slurm watches a job's memory and kills a job that exceeds its request. A cluster whose
    # nodes have no memory configured grants 1 MiB, and enforces nothing.
    if [ -n "${SLURMD_NODENAME:-}" ]; then
        granted=${SLURM_MEM_PER_NODE:-$((${SLURM_MEM_PER_CPU:-0} * ${SLURM_CPUS_ON_NODE:-0}))}
        case $granted in ? | ??) ;; *) limit_memory "$granted" 1 ;; esac
    fi
}
