# shellcheck shell=bash disable=SC2154
# Real MPJ ranks in multicore mode, and the launcher script.

case_multicore_messages_of_every_size() {
    for ranks in 2 5; do
        succeeds "$drill" energy exchange - --ranks "$ranks"
        prints "^exchange passed on $ranks ranks$"
        quiet
    done
}

case_multicore_energy_is_independent_of_the_rank_count() {
    for ranks in 1 2 3 8; do
        succeeds "$ankh" energy "$water" "${ROUGHLY[@]}" --replicate 2x2x1 --method fmm --polarization none \
            --json --kernel vector --ranks "$ranks"
        quiet
        [ "$(wc -l <out)" -eq 1 ] || fail "more than the result on standard output"
        prints "\"ranks\": ?$ranks,"
        prints '"kernel": ?"vector-'
        energies out >"energy$ranks"
        agree 1e-12 energy1 "energy$ranks"
    done
}

case_multicore_failures() {
    start "$drill" energy throw 2 --ranks 3
    ends_with 1 'rank 2: .*planted fault'
    ANKH_JAVA_OPTS=-Xmx64m start "$drill" energy exhaust 1 --ranks 3
    ends_with 1 'rank [0-2]: out of memory'
    start "$drill" energy refuse 1 --ranks 3
    ends_with 2 'planted refusal'
    start "$ankh" energy absent.xyz --ranks 3
    ends_with 2 'absent.xyz'
    start "$drill" energy status 1 --ranks 3
    finish 2
}

case_multicore_opens_no_port_and_stops_on_interrupt() {
    command -v ss >/dev/null || skip "needs ss"
    start_waiting 3
    [ "$(job_processes)" = "$job" ] || fail "more than one process"
    if "${on_head[@]}" ss -Htuap | grep "pid=$job,"; then fail "it has a network socket"; fi
    kill -INT -- "-$job"
    ends_with 130 interrupted
}

# job_is short|long ARGUMENT...: the JVM gets the flags for such a job.
job_is() {
    local expected=$1 length=long
    shift
    ANKH_JAVA_OPTS='-XX:+PrintCommandLineFlags --dry-run' "$ankh" "$@" >out 2>&1
    if grep -q Tier4CompileThreshold out; then length=short; fi
    [ "$length" = "$expected" ] || fail "taken for $length: $*"
}

case_launcher_tells_short_jobs_from_long_ones() {
    head -c 4000000 /dev/zero >large
    touch small.gz
    job_is short energy "$water"
    job_is short energy --json "$water" --forces large --ranks=2 --method fft --tolerance 1e-6 --repeat 1
    job_is long energy large
    job_is long energy small.gz
    job_is long energy "$water" --replicate 2x2x2
    job_is long energy "$water" --method=ewald
    job_is long energy "$water" --tolerance 1e-8 --json
    job_is long energy "$water" --an-option-of-the-future --json
    job_is long energy "$water" --an-option-of-the-future
    job_is long scale strong "$water"
}

case_launcher_through_a_link_in_the_c_locale() {
    ln -s "$ankh" link
    LC_ALL=C succeeds ./link energy "$water" "${ROUGHLY[@]}" --polarization none --forces 'forces é.txt' --ranks 2
    [ "$(grep -vc '^#' 'forces é.txt')" -eq 648 ] || fail "not a force for each atom"
}

case_launcher_with_the_mpj_home_of_a_user() {
    MPJ_HOME=${ankh%/*/*}/mpj succeeds "$ankh" doctor
    prints "MPJ Express.* $XDG_CACHE_HOME/ankh/"
    prints '^rank 1 .*round trip'
    MPJ_HOME=$PWD start "$ankh" doctor
    ends_with 1 'mpj.jar is missing'
    MPJ_HOME=$PWD succeeds "$ankh" energy "$water" "${ROUGHLY[@]}" --polarization none
}
