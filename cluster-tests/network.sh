# shellcheck shell=bash disable=SC2034,SC2154
# Four hosts and a head node, each a network namespace. The bridge and all addresses exist only inside them, so runs
# cannot collide with each other or with the machine's own network.
#
# Sets $hosts (the host file), $addresses, and $on_head (the words that run a command on the head node).

readonly SUBNET=10.77.0
readonly HEAD=$SUBNET.254
on_head=()
namespaces=

add_namespaces() {
    local address
    ip netns add "$prefix-head" || return
    namespaces=yes
    ip -n "$prefix-head" -batch - <<<"link set lo up
        link add switch type bridge
        address add $HEAD/24 dev switch
        link set switch up" || return
    for address in "${addresses[@]}"; do
        ip netns add "$prefix-$address" || return
        ip -n "$prefix-head" -batch - <<<"link add port${address##*.} type veth peer name eth0 netns $prefix-$address
            link set port${address##*.} master switch up" || return
        ip -n "$prefix-$address" -batch - <<<"link set lo up
            address add $address/24 dev eth0
            link set eth0 up" || return
    done
}

build_network() {
    prefix=${work##*/}
    hosts=$work/hosts
    addresses=("$SUBNET".{1,2,3,4})
    if [ -z "${ANKH_TEST_LOOPBACK:-}" ] && add_namespaces 2>/dev/null; then
        on_head=(ip netns exec "$prefix-head")
        # As under ssh, a host gets its own session and none of the user's environment.
        export ANKH_REMOTE_SHELL="setsid env -i PATH=/usr/sbin:/usr/bin:/sbin:/bin TMPDIR=$TMPDIR"
        ANKH_REMOTE_SHELL+=" $(command -v ip) netns exec $prefix-{host}"
        echo "cluster-tests: four hosts in network namespaces"
    else
        remove_network
        addresses=(127.0.0.1)
        echo "cluster-tests: no network namespaces (they need root and iproute2), so one host on loopback"
    fi
    printf '%s\n' "${addresses[@]}" >"$hosts"
}

remove_network() {
    local name
    [ -n "$namespaces" ] || return 0
    for name in head "${addresses[@]}"; do
        ip netns delete "$prefix-$name" 2>/dev/null
    done
    namespaces=
}

needs_namespaces() {
    [ -n "$namespaces" ] || skip "needs network namespaces"
}

# host_of RANK: where a rank of a job of four runs.
host_of() {
    echo "${addresses[$1 % ${#addresses[@]}]}"
}

# on_host ADDRESS COMMAND...
on_host() {
    local address=$1
    shift
    if [ -n "$namespaces" ]; then ip netns exec "$prefix-$address" "$@"; else "$@"; fi
}

# listens ADDRESS PORT
listens() {
    [ -n "$(on_host "$1" ss -Hltn "sport = :$2")" ]
}

# cut_link ADDRESS: packets to and from the host vanish.
cut_link() {
    ip -n "$prefix-head" link set "port${1##*.}" nomaster
}

# Restores the links, and ends whatever a case left running on the hosts.
reset_network() {
    local address
    [ -n "$namespaces" ] || return 0
    for address in "${addresses[@]}"; do
        ip netns pids "$prefix-$address" | xargs -r kill -KILL 2>/dev/null
        ip -n "$prefix-head" link set "port${address##*.}" master switch
        ip -n "$prefix-$address" neighbour flush all
    done
    ip -n "$prefix-head" neighbour flush all
}
