# shellcheck shell=bash
# Installs Debian packages for ./run, the checks and the container image.

# shellcheck disable=SC2034 # Those who source this file use the lists.
{
  build_packages=(
    ca-certificates cmake g++ ninja-build libboost1.81-dev libboost-url1.81-dev libcli11-dev
    libspdlog-dev libsqlite3-dev libsqlitecpp-dev libssl-dev libtomlplusplus-dev nlohmann-json3-dev
    nodejs npm prometheus-cpp-dev python3-websockets zlib1g-dev
  )
  test_packages=(
    chromium fonts-dejavu-core libgmock-dev libgtest-dev librapidcheck-dev python3-jsonschema
    dpkg-dev file git openssl python3-flask python3-pytest python3-pytest-xdist
  )
}

is_debian_12() {
  grep -qsx 'ID=debian' /etc/os-release && grep -qsx 'VERSION_ID="12"' /etc/os-release
}

is_installed() {
  case $1 in
    # Node often comes from elsewhere than apt.
    nodejs) command -v node >/dev/null ;;
    npm) command -v npm >/dev/null ;;
    *) [[ $(dpkg-query --show --showformat='${db:Status-Status}' "$1" 2>/dev/null) == installed ]] ;;
  esac
}

# On Debian 12, installs those of the packages that are missing. Elsewhere, lists them if a later
# step fails, since they may be there under other names.
need_packages() {
  if ! is_debian_12; then
    wanted_packages="$*"
    trap list_packages ERR
    return
  fi

  local package missing=() as_root=()
  for package in "$@"; do
    is_installed "$package" || missing+=("$package")
  done
  [[ ${#missing[@]} -gt 0 ]] || return 0

  if [[ $EUID -ne 0 ]]; then
    if ! command -v sudo >/dev/null; then
      echo "There is no sudo here. As root, run: apt-get install ${missing[*]}" >&2
      exit 1
    fi
    as_root=(sudo)
  fi
  echo "Installing with ${as_root[*]:+sudo }apt-get: ${missing[*]}" >&2
  "${as_root[@]}" apt-get update -qq >&2
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null </dev/null
}

list_packages() {
  [[ $BASH_SUBSHELL -eq 0 ]] || return 0
  echo "This is not Debian 12, so nothing was installed. Snakepit needs Linux, and what these" >&2
  echo "Debian packages hold (CMake 3.25, g++ 12, Boost 1.81 and Node 18, or later ones):" >&2
  echo "  $wanted_packages" >&2
}

set -o errtrace
