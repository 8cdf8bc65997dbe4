# shellcheck shell=bash disable=SC2154
# The default remote shell, against private OpenSSH servers with throw-away keys.

# start_ssh ADDRESS...: starts a server on each host, and puts an ssh that knows them first on PATH.
start_ssh() {
    local address
    ssh-keygen -q -t ed25519 -N '' -f key
    echo "* $(cat key.pub)" >known
    printf '%s\n' "IdentityFile $PWD/key" 'IdentitiesOnly yes' "UserKnownHostsFile $PWD/known" >client
    printf '%s\n' "HostKey $PWD/key" "AuthorizedKeysFile $PWD/key.pub" 'StrictModes no' 'PidFile none' \
        'AuthenticationMethods publickey' "SetEnv TMPDIR=$TMPDIR" >server
    mkdir bin
    printf '#!/bin/sh\nexec %s -F %s "$@"\n' "$(command -v ssh)" "$PWD/client" >bin/ssh
    chmod +x bin/ssh
    PATH=$PWD/bin:$PATH
    unset ANKH_REMOTE_SHELL
    for address; do
        # The mount is private to this command.
        on_host "$address" sh -c "mount -t tmpfs none /run && mkdir -m 755 /run/sshd &&
            exec /usr/sbin/sshd -D -e -f $PWD/server" 2>>sshd.log &
    done
    for address; do
        within 20 listens "$address" 22
    done
}

case_ssh_runs_a_job_and_ends_one_when_its_link_is_cut() {
    needs_namespaces
    { [ -x /usr/sbin/sshd ] && command -v ssh >/dev/null; } || skip "needs openssh-server and openssh-client"
    start_ssh "$(host_of 0)" "$(host_of 1)"
    succeeds "$drill" energy exchange - --ranks 2 --hosts "$hosts"
    prints 'passed on 2 ranks'
    quiet

    ANKH_JAVA_OPTS=-Dankh.silence.seconds=5 start_waiting 2 --hosts "$hosts"
    cut_link "$(host_of 1)"
    ends_with 1 "host $(host_of 1): its link is cut"

    start "$drill" energy exchange - --ranks 2 --hosts "$hosts"
    ends_with 1 "host $(host_of 1): cannot start .*ssh: connect"
}
