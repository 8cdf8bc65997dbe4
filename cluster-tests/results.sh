# shellcheck shell=bash disable=SC2154
# Healthy jobs across hosts.

case_hosts_match_multicore_mode() {
    for run in 'fmm 4' 'hybrid 5'; do
        set -- energy "$water" "${ROUGHLY[@]}" --replicate 2x2x1 --method "${run% *}" --ranks "${run#* }" \
            --json --polarization mutual
        succeeds "$ankh" "$@" --forces forces.here --dipoles dipoles.here
        energies out >energy.here
        succeeds "$ankh" "$@" --forces forces.there --dipoles dipoles.there --hosts "$hosts"
        quiet
        energies out >energy.there
        [ "$(wc -l <energy.there)" -eq 3 ] || fail "not three energy terms"
        for quantity in energy forces dipoles; do
            agree 1e-12 "$quantity.here" "$quantity.there"
        done
    done
}

# Debian's /etc/hosts gives a machine's own name the address 127.0.1.1.
case_hosts_include_the_launcher_by_a_loopback_address() {
    needs_namespaces
    printf '%s\n' 127.0.1.1 "$(host_of 0)" >names
    printf '%s\n' 'host=$''1; shift' "[ \$host != 127.0.1.1 ] || host=head" \
        "exec ${ANKH_REMOTE_SHELL/\{host\}/\$host} \"\$@\"" >shell
    ANKH_REMOTE_SHELL='sh shell {host}' succeeds "$drill" energy exchange - --ranks 2 --hosts names
    prints 'passed on 2 ranks'
}

case_hosts_refuse_more_ranks_than_can_start_over_tcp() {
    start "$ankh" energy "$water" --ranks 4096 --hosts "$hosts"
    ends_with 2 'at most 2[0-9]{3} ranks.*--device native'
}

case_hosts_pass_messages_above_the_protocol_switch() {
    succeeds "$drill" energy exchange - --ranks 6 --hosts "$hosts"
    prints '^exchange passed on 6 ranks$'
}

case_hosts_keep_text_as_text() {
    # shellcheck disable=SC2016
    local text='-np é "a" '\''b'\'' $(touch made) `touch made`; <&> %41 \n'
    mkdir "in $text"
    cd "in $text" || return
    LC_ALL=C succeeds "$drill" energy echo "$text" --ranks 1 --hosts "$hosts"
    printf '%s\n\nEXIT\nlocal ranks 1\n' "$text" | cmp - out
    [ "$(cat err)" = 'a notice' ] || fail "standard error was not kept apart"
    [ -z "$(find "$work" -name made)" ] || fail "the text was run"
}

# This remote shell also drops standard error.
case_hosts_keep_the_greeting_of_a_login_out_of_the_results() {
    printf '%s\n' 'echo Welcome; echo "Last login" >&2' "exec ${ANKH_REMOTE_SHELL:+${ANKH_REMOTE_SHELL/\{host\}/\$1}} sh 2>/dev/null" >login
    ANKH_REMOTE_SHELL='sh login {host}' succeeds "$drill" energy exchange - --ranks 2 --hosts "$hosts"
    echo 'exchange passed on 2 ranks' | cmp - out
    quiet
}

case_hosts_run_two_jobs_at_once() {
    mkdir other
    (cd other && start_waiting 2 --hosts "$hosts" && finish 0) &
    local other=$!
    start_waiting 2 --hosts "$hosts"
    (cd other && within "$PATIENCE_SECONDS" announced 2)
    touch go other/go
    finish 0
    wait "$other"
    grep -q 'passed on 2' out && grep -q 'passed on 2' other/out
    nothing_left
}

case_hosts_answer_the_doctor() {
    succeeds "$ankh" doctor --hosts "$hosts"
    for address in "${addresses[@]}"; do
        prints "^host $address +Java .* kernels vector-"
    done
}

# SIGSTOP freezes every thread of a rank, as the longest garbage collection would.
case_hosts_outlast_a_frozen_rank_and_keep_no_port_open() {
    ANKH_JAVA_OPTS=-Dankh.silence.seconds=5 start_waiting 4 --hosts "$hosts"
    kill -STOP "$(pid_of_rank 2)"
    sleep 10
    if [ -n "$namespaces" ]; then
        for address in head "${addresses[@]}"; do
            if on_host "$address" ss -Hltn | grep .; then fail "a port is open on $address"; fi
        done
    fi
    kill -CONT "$(pid_of_rank 2)"
    touch go
    finish 0
    prints 'passed on 4 ranks'
    quiet
}

case_hosts_hold_a_system_too_large_for_one_rank() {
    local copies=8x8x8 status=0
    set -- energy "$water" "${ROUGHLY[@]}" --method fmm --polarization none --json --threads 1
    export ANKH_JAVA_OPTS=-Xmx128m
    "$ankh" "$@" --replicate $copies --forces forces --ranks 1 >out 2>err || status=$?
    { [ "$status" -ne 0 ] && grep -q heap err && [ ! -e forces ]; } || fail "one rank did not run out of heap"
    succeeds "$ankh" "$@" --replicate $copies --forces forces --ranks 8 --hosts "$hosts"
    [ "$(grep -vc '^#' forces)" -eq $((648 * ${copies//x/*})) ] || fail "not a force for each atom"
    energies out | awk "{ printf \"%.17g\\n\", \$1 / (${copies//x/*}) }" >energy.large
    ANKH_JAVA_OPTS='' succeeds "$ankh" energy "$water" --method ewald --polarization none --json
    energies out >energy.cell
    agree 1e-3 energy.cell energy.large
}
