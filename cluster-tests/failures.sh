# shellcheck shell=bash disable=SC2154
# Each failure must end the whole job within 30 s, with one message, and leave no process or file.

case_failure_by_an_exception() {
    start "$drill" energy throw 2 --ranks 4 --hosts "$hosts"
    ends_with 1 "rank 2 on host $(host_of 2): .*planted fault"
}

case_failure_by_a_full_heap() {
    ANKH_JAVA_OPTS=-Xmx64m start "$drill" energy exhaust 1 --ranks 4 --hosts "$hosts"
    ends_with 1 "rank 1 on host $(host_of 1): out of memory"
}

case_failure_by_a_killed_rank() {
    start_waiting 4 --hosts "$hosts"
    kill -KILL "$(pid_of_rank 3)"
    ends_with 1 "rank 3 on host $(host_of 3): .*killed"
}

case_failure_while_writing() {
    start "$drill" energy vanish forces --hosts "$hosts"
    ends_with 1 "rank 0 on host $(host_of 0): .*killed"
}

case_failure_by_a_cut_link() {
    needs_namespaces
    ANKH_JAVA_OPTS=-Dankh.silence.seconds=6 start_waiting 4 --hosts "$hosts"
    cut_link "$(host_of 2)"
    ends_with 1 "host $(host_of 2): its link is cut"
}

# With a single rank, only the launcher can notice. The rank must end by itself.
case_failure_by_a_silent_host() {
    needs_namespaces
    ANKH_JAVA_OPTS=-Dankh.silence.seconds=4 start_waiting 1 --hosts "$hosts"
    cut_link "$(host_of 0)"
    ends_with 1 "host $(host_of 0): its link is cut; no contact with the launcher for 4 s"
}

# These two hosts are no neighbours in the ring of ranks, and both still reach the launcher.
case_failure_by_a_cut_between_two_hosts() {
    needs_namespaces
    ANKH_JAVA_OPTS=-Dankh.silence.seconds=4 start_waiting 4 --hosts "$hosts"
    on_host "$(host_of 0)" ip neighbour replace "$(host_of 2)" lladdr 02:00:00:00:00:01 dev eth0 nud reachable
    ends_with 1 "its link is cut; no contact with ($(host_of 0)|$(host_of 2)) for 4 s"
}

case_failure_while_another_rank_is_frozen() {
    start_waiting 2 --hosts "$hosts"
    kill -STOP "$(pid_of_rank 0)"
    kill -TERM "$(pid_of_rank 1)"
    ends_with 1 "rank 1 on host $(host_of 1): .*killed"
}

case_failure_by_an_unreachable_host() {
    needs_namespaces
    cut_link "$(host_of 1)"
    start "$drill" energy exchange - --ranks 2 --hosts "$hosts"
    ends_with 1 "host $(host_of 1): cannot reach"
}

case_failure_of_the_remote_shell() {
    printf '%s\n' 'echo "no route to $''1" >&2; exit 255' >refuses
    ANKH_REMOTE_SHELL='sh refuses {host}' start "$drill" energy exchange - --hosts "$hosts"
    ends_with 1 "host $(host_of 0): cannot start .*no route to $(host_of 0)"
    echo 'exec sleep 60' >hangs
    ANKH_JAVA_OPTS=-Dankh.start.seconds=3 ANKH_REMOTE_SHELL='sh hangs {host}' \
        start "$drill" energy exchange - --hosts "$hosts"
    ends_with 1 "host $(host_of 0): cannot start the job there: no answer after 3 s"
    printf '%s\n' 'shift; SLURMD_NODENAME=small SLURM_MEM_PER_NODE=150 exec "$@"' >small
    ANKH_REMOTE_SHELL='sh small {host}' start "$drill" energy exchange - --ranks 8 --hosts "$hosts"
    ends_with 1 'cannot start the job there.*ranks do not fit into the 150 MiB'
}

case_failure_by_a_missing_input() {
    start "$ankh" energy absent.xyz --ranks 4 --hosts "$hosts" --forces forces
    ends_with 2 absent.xyz
    [ ! -e forces ] || fail "an output file appeared"
}

writing_forces() {
    [[ $(job_processes | xargs -I{} ls -l /proc/{}/fd 2>/dev/null) == *"$PWD/.forces"* ]]
}

case_failure_by_an_interrupt() {
    echo 'an earlier result' >forces
    start "$ankh" energy "$water" "${ROUGHLY[@]}" --ranks 4 --hosts "$hosts" --forces forces --repeat 100000
    within "$PATIENCE_SECONDS" eval 'writing_forces || [ -s err ]'
    kill -INT -- "-$job"
    ends_with 130 interrupted
    [ "$(cat forces)" = 'an earlier result' ] || fail "the earlier file was touched"
}

case_failure_by_a_killed_launcher() {
    start_waiting 4 --hosts "$hosts"
    kill -KILL "$job"
    within "$ENDING_SECONDS" no_process
    nothing_left
}
