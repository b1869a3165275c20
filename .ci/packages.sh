# shellcheck shell=bash
# Installs packages with apt for ./run, the checks and the container image.

# shellcheck disable=SC2034 # Those who source this file use the lists.
{
  build_packages=(
    ca-certificates cmake g++ ninja-build libboost-url-dev libcli11-dev libeigen3-dev liblemon-dev
    libspdlog-dev libsqlite3-dev libsqlitecpp-dev libssl-dev libtomlplusplus-dev nlohmann-json3-dev
    nodejs npm prometheus-cpp-dev python3-websockets zlib1g-dev libarchive-dev libseccomp-dev
    libfreetype-dev libgif-dev libnats-dev
  )
  test_packages=(
    bubblewrap ccache chromium default-jdk-headless dpkg-dev file fonts-dejavu-core git libgmock-dev
    libgtest-dev librapidcheck-dev openssl python3-flask python3-jsonschema python3-numpy
    python3-pytest python3-pytest-xdist python3-pil nats-server
  )
}

# Boost has no entry: its URL library first came with 1.81, which is new enough.
declare -gA least_versions=(
  [cmake]=3.25 [g++]=12 [libsqlite3-dev]=3.38 [nlohmann-json3-dev]=3.11 [nodejs]=18
  [python3-websockets]=10
)

uses_apt() {
  [[ -z ${SNAKEPIT_NO_INSTALL-} ]] && command -v apt-get >/dev/null && command -v dpkg-query >/dev/null
}

# is_new_enough PACKAGE VERSION
is_new_enough() {
  [[ -n $2 ]] || return 1
  [[ -z ${least_versions[$1]-} ]] || dpkg --compare-versions "${2#*:}" ge "${least_versions[$1]}"
}

# Prints "NAME VERSION" for each installed package that fits the pattern.
installed() {
  { dpkg-query --show --showformat='${db:Status-Status} ${Package} ${Version}\n' "$1" || true; } \
    2>/dev/null | sed -n 's/^installed //p'
}

is_installed() {
  local found
  case $1 in
    # Node and the browser often come from elsewhere than apt.
    nodejs) found=$(node --version 2>/dev/null) && is_new_enough nodejs "${found#v}" ;;
    npm) command -v npm >/dev/null ;;
    chromium) command -v chromium chromium-browser google-chrome >/dev/null ;;
    libboost-url-dev) [[ -n $(installed 'libboost-url*-dev') ]] ;;
    *) found=$(installed "$1") && is_new_enough "$1" "${found##* }" ;;
  esac
}

# The names that a package goes by, the best first.
names_of() {
  case $1 in
    chromium) echo chromium chromium-browser ;;
    libboost-url-dev)
      # Two versions of Boost cannot be installed together, so one that is there comes first.
      installed 'libboost1.*-dev' | sed -n 's/^libboost\([0-9.]*-dev\) .*/libboost-url\1/p'
      echo libboost-url-dev
      apt-cache pkgnames libboost-url | sed -n '/^libboost-url[0-9.]*-dev$/p' | sort -rV
      ;;
    *) echo "$1" ;;
  esac
}

offered_version() {
  LC_ALL=C apt-cache policy "$1" | sed -n '/^ *Candidate: [0-9]/{s/.* //p;q}'
}

# Prints the name under which apt has a package that is new enough. Fails if there is none.
choose_package() {
  local name
  for name in $(names_of "$1"); do
    if is_new_enough "$1" "$(offered_version "$name")"; then
      echo "$name"
      return
    fi
  done
  return 1
}

# Ends the script, with the reason for each of the packages.
give_up_on() {
  local package offered
  echo "Snakepit cannot be set up with this system's apt:"
  for package in "$@"; do
    offered=$(offered_version "$package")
    if [[ $package == libboost-url-dev ]]; then
      echo "  $package: apt has no Boost 1.81 or later"
    elif [[ -z $offered ]]; then
      echo "  $package: apt does not have it"
    else
      echo "  $package: apt has $offered, but ${least_versions[$package]} or later is needed"
    fi
  done
  echo "Debian 12 and later have all that it needs, as has Ubuntu 24.04 with its universe component."
  echo "If you have these from elsewhere, set SNAKEPIT_NO_INSTALL=1."
  exit 1
} >&2

# Installs those of the packages that are missing, or none if apt lacks one. Without apt, lists them
# if a later step fails, since they may be there under other names.
need_packages() {
  if ! uses_apt; then
    wanted_packages="$*"
    trap list_packages ERR
    return
  fi

  local package name missing=() chosen=() lacking=() as_root=()
  for package in "$@"; do
    is_installed "$package" || missing+=("$package")
  done
  [[ ${#missing[@]} -gt 0 ]] || return 0

  if [[ $EUID -ne 0 ]]; then
    if ! command -v sudo >/dev/null; then
      for package in "${missing[@]}"; do chosen+=("$(choose_package "$package" || echo "$package")"); done
      echo "There is no sudo here. As root, run: apt-get install ${chosen[*]}" >&2
      exit 1
    fi
    as_root=(sudo)
  fi
  echo "Looking for packages with ${as_root[*]:+sudo }apt-get update" >&2
  "${as_root[@]}" apt-get update -qq >&2
  for package in "${missing[@]}"; do
    if name=$(choose_package "$package"); then chosen+=("$name"); else lacking+=("$package"); fi
  done
  [[ ${#lacking[@]} -eq 0 ]] || give_up_on "${lacking[@]}"

  echo "Installing with ${as_root[*]:+sudo }apt-get: ${chosen[*]}" >&2
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${chosen[@]}" >/dev/null </dev/null
  if [[ " ${chosen[*]} " == *" nodejs "* ]] && ! is_installed nodejs; then
    echo "$(command -v node) comes first on the PATH, and is older than Node ${least_versions[nodejs]}." >&2
    exit 1
  fi
}

list_packages() {
  [[ $BASH_SUBSHELL -eq 0 ]] || return 0
  echo "Nothing was installed, since apt is not in use here. Snakepit needs Linux, and what these" >&2
  echo "Debian packages hold (CMake 3.25, g++ 12, Boost 1.81 and Node 18, or later ones):" >&2
  echo "  $wanted_packages" >&2
}

set -o errtrace
