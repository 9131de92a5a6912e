# shellcheck shell=bash
# Sourced by the project's scripts, to install what they need and build.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

# Installs those of these Debian packages that are missing. On other systems it only notes them, for `build` to name.
need() {
  wanted+=("$@")
  command -v dpkg-query >/dev/null && command -v apt-get >/dev/null || return 0
  local package missing=() as_root=()
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${Status}' "$package" 2>/dev/null) == *'ok installed'* ]] || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  ((EUID == 0)) || as_root=(sudo)
  echo "Installing missing packages with ${as_root[*]:+sudo }apt-get: ${missing[*]}" >&2
  local apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=120)
  "${apt[@]}" update >&2 || echo "The package lists could not be updated; trying the ones at hand." >&2
  if ! "${apt[@]}" install -y --no-install-recommends "${missing[@]}" >/dev/null; then
    echo "Could not install them. As root, run: apt-get install ${missing[*]}" >&2
    exit 1
  fi
}

# Configures and builds a folder with the CMake options after it. All output goes to standard error.
build() {
  local folder=$1 log jobs
  shift
  if ! log=$(cmake -S "$root" -B "$folder" "$@" 2>&1); then
    printf '%s\n\nInstall these packages, or your own system'\''s equivalents: %s\n' "$log" "${wanted[*]}" >&2
    exit 1
  fi
  jobs=$(getconf _NPROCESSORS_ONLN)
  # A compiler can take 2 GB on these files.
  cmake --build "$folder" --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$((jobs < 4 ? jobs : 4))}" >&2
}

wanted=()
# shellcheck disable=SC2034  # for the scripts that source this
program_packages=(g++ make cmake libeigen3-dev libfmt-dev libcli11-dev libzip-dev libhdf5-dev libtomlplusplus-dev)
