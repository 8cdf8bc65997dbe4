# shellcheck shell=bash disable=SC2154
# The memory and the ranks that the launcher finds, batch systems' variables, and jobs that cannot fit.

# heap_is MIB [VARIABLE=VALUE...] [COMMAND...]: the launcher gives its JVM this heap, to within the JVM's rounding.
heap_is() {
    local expected=$1 bytes
    shift
    bytes=$(ANKH_JAVA_OPTS=-XX:+PrintCommandLineFlags env "$@" "$ankh" --version 2>&1 | grep -Eo 'MaxHeapSize=[0-9]+')
    bytes=${bytes#*=}
    (((bytes >> 20) >= expected - 2 && (bytes >> 20) <= expected + 2)) || fail "heap $bytes with $*"
}

readonly SLURM_NODE=(SLURMD_NODENAME=node1 SLURM_MEM_PER_NODE=2000)
readonly SLURM_STEP=("${SLURM_NODE[@]}" SLURM_STEP_NUM_TASKS=8 SLURM_STEP_TASKS_PER_NODE=8 SLURM_PROCID=0)

case_resources_follow_the_request_to_slurm() {
    heap_is 1600 "${SLURM_NODE[@]}"
    heap_is 480 SLURMD_NODENAME=node1 SLURM_MEM_PER_CPU=200 SLURM_CPUS_ON_NODE=3
    heap_is 200 "${SLURM_STEP[@]}"
    succeeds env SLURMD_NODENAME=node1 SLURM_MEM_PER_NODE=1 "$ankh" --version
    heap_is 400 "${SLURM_STEP[@]}" 'SLURM_STEP_TASKS_PER_NODE=1(x2),4,2' SLURM_NODEID=2
}

# limit_is MIB LINE: the memory of a process with this line in /proc/self/cgroup, on a host with 9000 MiB.
limit_is() {
    printf '%s\n' 3:cpu,cpuacct:/other "$2" >groups
    # shellcheck disable=SC2016
    sh -euc '. "$0"; memory=9000; limit_by_cgroups groups fs; echo $memory' "${ankh%/*}/resources.sh" >out
    prints "^$1$"
}

case_resources_follow_the_limit_of_a_parent_cgroup() {
    mkdir -p fs/{,memory/}slurm/job/step/task
    echo max | tee fs/slurm/{,job/step/task/}memory.max
    echo $((700 << 20)) >fs/slurm/job/memory.max
    echo $((900 << 20)) >fs/slurm/job/step/memory.max
    limit_is 700 0::/slurm/job/step/task
    limit_is 9000 0::/slurm
    echo 9223372036854771712 >fs/memory/slurm/job/step/task/memory.limit_in_bytes
    echo $((300 << 20)) >fs/memory/slurm/job/memory.limit_in_bytes
    limit_is 300 4:memory:/slurm/job/step/task
    # A container sees its own group as the root, under a name that only the host has.
    echo $((500 << 20)) >fs/memory.max
    limit_is 500 0::/docker/abc
}

case_resources_of_a_shell_from_srun_are_not_those_of_a_rank() {
    local shell=("${SLURM_STEP[@]}" SLURM_PTY_PORT=1 PMI_RANK=0 PMI_SIZE=8 PMIX_RANK=0)
    heap_is 1600 "${shell[@]}"
    # A second srun, typed in that shell, starts real ranks: directly, or through a script.
    # shellcheck disable=SC2016
    heap_is 200 "${shell[@]}" sh -c 'export SLURM_TASK_PID=$$; exec "$@"' sh
    # shellcheck disable=SC2016
    heap_is 200 "${shell[@]}" sh -c 'export SLURM_TASK_PID=$$; "$@"; true' sh
    needs_mpi
    succeeds env "${shell[@]}" "$drill" energy exchange - --ranks 2 --device native
    prints 'passed on 2 ranks'
}

# PBS gives a job the submitter's environment only if the script asks for it with -V.
case_resources_of_a_pbs_job_include_the_modules_of_the_user() {
    local template=${ankh%/*}/pbs.qsub path=/nonexistent
    mkdir modules
    printf '#!/bin/sh\necho "$@"\n' | tee modules/{mpirun,mpicc,ankh}
    chmod +x modules/*
    ln -s "$(command -v grep)" modules
    if grep -qx '#PBS -V' "$template"; then path=$PWD/modules; fi
    printf '%s\n' a a b b >nodes
    env -i PATH=$path ANKH=modules/ankh INPUT=in.xyz PBS_O_WORKDIR="$PWD" PBS_NODEFILE=nodes /bin/sh "$template" >out
    prints '^energy in.xyz --hosts nodes --ranks 4 --threads 1 --device native$'
}

# Should a refusal be lost, these jobs still start nothing: mpirun and the remote shell are "false".
case_resources_refuse_at_once_what_cannot_fit() {
    ANKH_JAVA_OPTS=-Xmx1g start "$ankh" energy "$water" --ranks 300
    ends_with 2 '300 ranks do not fit.*at most 5[0-9] ranks'
    export ANKH_JAVA_OPTS=-Dankh.mpi.run=false ANKH_REMOTE_SHELL='false {host}'
    start "$ankh" energy "$water" --ranks 100000 --device native
    ends_with 2 '100000 ranks do not fit on this machine'
    start "$ankh" energy "$water" --ranks 100000 --device native --hosts "$hosts"
    ends_with 2 "ranks do not fit on host $(host_of 0)"
    SLURM_JOB_NUM_NODES=4 start "$ankh" energy "$water" --ranks 100000 --device native
    ends_with 2 '25000 ranks do not fit on a node'
    echo 127.0.0.1 >node
    start env "${SLURM_NODE[@]}" "$ankh" energy "$water" --ranks 21 --hosts node
    ends_with 2 '21 ranks do not fit on host 127.0.0.1.*at most 20 '
}

case_resources_suffice_for_more_threads_than_mpj_can_start() {
    export ANKH_JAVA_OPTS=-Xmx8g
    succeeds "$drill" energy status - --ranks 300
    start "$drill" energy throw 299 --ranks 300
    ends_with 1 'rank 299: .*planted fault'
}
