# shellcheck shell=sh
# Sourced by the scripts here. It moves to the top of the checkout, and knows which Debian packages they need.
cd "$(dirname "$0")/.." || exit

# Lets one checkout use what another has compiled.
export CCACHE_BASEDIR="$PWD" CCACHE_NOHASHDIR=1
# Saves a run of the preprocessor for every file that is not in the cache.
export CCACHE_DEPEND=1

# How many compilations of a whole target fit into the memory. Each may take 2.5 GB, which a Raspberry Pi does not have
# for each of its cores.
compilations_that_fit() {
    awk '/^MemTotal:/ { print int($2 / 2900000) }' /proc/meminfo
}

# configure PRESET. Where not even one fits, a few sources are compiled at a time.
configure() {
    if [ "$(compilations_that_fit)" = 0 ]; then
        set -- "$@" -DCMAKE_UNITY_BUILD_BATCH_SIZE=8
    fi
    cmake --preset "$@" >/dev/null
}

compile() {
    jobs=$(compilations_that_fit)
    jobs=$((jobs < 1 ? 1 : jobs < $(nproc) ? jobs : $(nproc)))
    cmake --build "$@" --parallel "$jobs"
}

as_root() {
    if [ "$(id -u)" = 0 ]; then
        "$@"
    elif command -v sudo >/dev/null; then
        sudo "$@"
    else
        echo "$0: this needs root, and there is no sudo. As root, run: $*" >&2
        exit 1
    fi
}

# Installs those of the named packages that are missing.
need() {
    if ! command -v dpkg-query >/dev/null; then
        echo "$0: this is not Debian, so these are taken to be installed: $*" >&2
        return
    fi
    installed=" $(dpkg-query -W -f '${db:Status-Status}=${Package} ' "$@" 2>/dev/null || true)"
    missing=
    for package; do
        case $installed in
        *" installed=$package "*) ;;
        *) missing="$missing $package" ;;
        esac
    done
    [ -n "$missing" ] || return 0
    echo "Installing:$missing" >&2
    # shellcheck disable=SC2086
    as_root env DEBIAN_FRONTEND=noninteractive sh -c \
        'apt-get update -qq && apt-get install -y -qq --no-install-recommends "$@"' sh $missing >&2
}

need_build_packages() {
    need g++ cmake ninja-build ccache pkgconf libcli11-dev libfmt-dev libftdi1-dev libjpeg-dev libmd-dev libpng-dev \
        libpcre2-dev libpq-dev libpugixml-dev libsqlite3-dev libstb-dev libtomlplusplus-dev libusb-1.0-0-dev \
        nlohmann-json3-dev "$@"
}

need_test_packages() {
    need_build_packages catch2 librapidcheck-dev flashrom groff-base postgresql-15 postgresql-client-15 \
        python3 python3-ftdi python3-spidev bsdutils sigrok-cli util-linux zsh libxml2-utils pgbouncer "$@"
}

# The tests sync thousands of small files. Where there is room for them in memory, that saves the disk's time.
use_memory_for_files() {
    if [ -z "${TMPDIR:-}" ] && [ -w /dev/shm ] && ! findmnt -n /dev/shm | grep -q noexec &&
        [ "$(df --output=avail /dev/shm | tail -n 1)" -gt 2000000 ]; then
        export TMPDIR=/dev/shm
    fi
}
