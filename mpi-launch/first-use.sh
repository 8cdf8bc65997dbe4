# shellcheck shell=sh disable=SC2154
# The steps of mpi-launch/ankh that run once, and again after a change. None writes to standard output.

# Sets $cache to the checkout's target directory, or for a read-only installation to one of this user's.
find_cache() {
    cache=$root/target
    [ ! -w "$cache" ] || return 0
    cache=${XDG_CACHE_HOME:-${HOME:-/nonexistent}/.cache}/ankh
    if ! { [ -d "$cache" ] || mkdir -p "$cache" 2>/dev/null; } || [ ! -w "$cache" ]; then
        cache=${TMPDIR:-/tmp}/ankh-cache-$(id -u)
        mkdir -m 700 "$cache" 2>/dev/null || true
        # shellcheck disable=SC3067
        { [ -O "$cache" ] && [ ! -L "$cache" ]; } || cache=/nonexistent/ankh
    fi
}

check_java() {
    version=$("$java" -version 2>&1 | sed -n 's/.* version "\([0-9]*\).*/\1/p')
    [ "${version:-17}" -ge 17 ] || fail "ANKH needs Java 17 or later, and $java is older; set JAVA_HOME"
}

build() {
    check_java
    command -v mvn >/dev/null || fail "building ANKH needs Maven (mvn); the archive runs without it"
    { mkdir -p "$root/target" && [ -w "$root/target" ]; } 2>/dev/null ||
        fail "ANKH needs building, but $root/target is not writable"
    exec 9>"$root/target/.lock"
    if command -v flock >/dev/null; then flock 9; fi
    stale || return 0
    echo 'ankh: building (needed once, and after a change to the sources)' >&2
    touch "$root/target/.building"
    # Running jobs keep the old file.
    rm -f "$jar"
    (cd "$root" && MPJ_HOME=$ANKH_MPJ_SOURCE mvn -B -q -Dquick package) </dev/null >"$root/target/build.log" 2>&1 || {
        head -n 20 "$root/target/build.log" >&2
        fail "the build failed; see $root/target/build.log"
    }
    # A source that changed during the build is then newer than the jar.
    touch -r "$root/target/.building" "$jar"
    rm "$root/target/.building"
}

# record_classes NAME OPTION...: lists the classes that a small job loads.
record_classes() {
    list=$draft/$1.list
    shift
    # shellcheck disable=SC2086
    "$java" "@$root/conf/jvm.options" "@$root/conf/jvm-short.options" $flags -Dankh.launcher="$self" \
        -XX:DumpLoadedClassList="$list" -jar "$jar" energy "$root/examples/water.xyz" "$@"
}

# Archives the classes that two small jobs load, which shortens every later start. The JVM ignores an archive that is
# missing, empty or made for other flags, so a failure here costs only time. Also writes is_light.
share_classes() {
    check_java
    draft=$(mktemp -d "$cache/.classes.XXXXXX" 2>/dev/null) || return 0
    trap 'rm -rf "$draft"' EXIT
    trap 'exit 130' HUP INT TERM
    ranks=1
    if [ -s "$MPJ_HOME/origin" ]; then ranks=2; fi
    # shellcheck disable=SC2086
    {
        record_classes portable --kernel portable --ranks $ranks --forces /dev/null &
        record_classes vector --kernel vector --json --threads 2 --replicate 2x2x1 || true
        wait
        # The two lists number their classes differently, and only those of MPJ's own loaders need a number.
        sed -e '/ source: /d' -e 's/ id: .*//' "$draft/portable.list" "$draft/vector.list" | sort -u >"$draft/list" &&
            "$java" $flags --add-modules=jdk.incubator.vector -Xshare:dump -XX:SharedClassListFile="$draft/list" \
                -XX:SharedArchiveFile="$draft/archive" -cp "$jar"
    } </dev/null >/dev/null 2>&1 || { rm -f "$draft/archive" && : >"$draft/archive"; }
    if "$java" -cp "$jar" org.ankh.launch.LightArguments </dev/null >"$draft/light" 2>/dev/null; then
        mv -f "$draft/light" "$classes.sh"
    fi
    mv -f "$draft/archive" "$classes"
}
