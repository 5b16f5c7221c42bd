# shellcheck shell=bash
# Shared by the scripts in this folder: installs what is missing and builds. It writes to standard
# error alone, so that standard output stays the program's.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=$root/build
# shellcheck disable=SC2034
test_build=$root/build-test
build_packages=(gcc g++ cmake ninja-build pkg-config coinor-libclp-dev libjansson-dev librandom123-dev
    libcsv-dev libzip-dev libexpat1-dev libutf8proc-dev libxlsxwriter-dev)

# Installs those of the Debian packages that are missing.
install_packages() {
    if ! command -v dpkg-query >/dev/null; then
        echo "kiln: this is not Debian or Ubuntu; the build needs the likes of: $*" >&2
        return 0
    fi
    local installed package missing=() as_root=()
    installed=$(dpkg-query -W -f '${db:Status-Status} ${Package}\n' "$@" 2>/dev/null || true)
    for package in "$@"; do
        [[ $'\n'$installed$'\n' == *$'\n'"installed $package"$'\n'* ]] || missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    ((EUID == 0)) || as_root=(sudo)
    echo "kiln: installing ${missing[*]}" >&2
    "${as_root[@]}" apt-get update -qq >&2 </dev/null || true
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2 </dev/null
}

# Makes build/NAME a Python environment with the given packages.
python_environment() {
    local folder=$build/$1
    shift
    [[ -f $folder/installed && $(<"$folder/installed") == "$*" ]] && return 0
    install_packages python3 python3-venv
    echo "kiln: installing $* into $folder" >&2
    python3 -m venv "$folder" >&2
    "$folder/bin/pip" install --quiet --disable-pip-version-check "$@" >&2
    echo "$*" >"$folder/installed"
}

# Runs a command, and shows what it printed only if it fails.
quietly() {
    local output
    output=$("$@" 2>&1 </dev/null) || {
        echo "$output" >&2
        return 3
    }
}

# Configures a folder with the given CMake options, unless it has them already.
configure() {
    local folder=$1 option stale=0
    shift
    [[ -f $folder/build.ninja ]] || stale=1
    for option in "$@"; do
        option=${option#-D}
        ((stale)) || grep -qE "^${option%%=*}:[A-Z]+=${option#*=}\$" "$folder/CMakeCache.txt" || stale=1
    done
    ((stale)) || return 0
    echo "kiln: building in $folder" >&2
    quietly cmake -S "$root" -B "$folder" -G Ninja "$@"
}

# Brings build/kiln and build/kiln-verify up to date. Several scripts may ask at once.
build_programs() {
    mkdir -p "$build"
    (
        flock 9
        [[ -f $build/build.ninja && $build/build.ninja -nt ${BASH_SOURCE[0]} ]] ||
            install_packages "${build_packages[@]}"
        configure "$build"
        quietly ninja -C "$build" kiln kiln-verify
    ) 9>"$build/.lock"
}
