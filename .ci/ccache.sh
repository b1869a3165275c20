# shellcheck shell=bash
# Has the checks compile through ccache. Source it at the root of the checkout, after need_packages.

# Leave the checkout's own path out of the cache's keys, so that other checkouts share the entries.
export CCACHE_BASEDIR=$PWD CCACHE_NOHASHDIR=1

# The option for CMake. Where there is no ccache, it clears the launcher.
# shellcheck disable=SC2034 # Those who source this file use it.
with_ccache=-DCMAKE_CXX_COMPILER_LAUNCHER=$(command -v ccache || true)
