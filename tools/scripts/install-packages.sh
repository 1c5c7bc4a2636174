#!/bin/sh
# Usage: install-packages.sh [--optional] PACKAGE...
# Lists and installs the given Debian packages that are missing. The output of apt-get is shown only on failure. With
# --optional a failure is not an error: it installs the packages that are available, and lists the rest.
set -eu

optional=false
if [ "${1:-}" = --optional ]; then
	optional=true
	shift
fi

if [ "$(uname)" = Darwin ]; then
	xcode-select -p >/dev/null 2>&1 || echo "The window needs Apple's compiler: run xcode-select --install" >&2
	exit 0
fi
if ! command -v dpkg-query >/dev/null 2>&1 || ! command -v apt-get >/dev/null 2>&1; then
	echo "This is not Debian: if what follows fails or is skipped, install your system's equivalents of: $*" >&2
	exit 0
fi

list_missing() {
	for package in "$@"; do
		dpkg-query -W -f '${Status}\n' "$package" 2>/dev/null | grep -q 'ok installed' || printf ' %s' "$package"
	done
}

missing_packages=$(list_missing "$@")
[ -n "$missing_packages" ] || exit 0
echo "Installing with apt-get:$missing_packages" >&2

log_file=$(mktemp)
trap 'rm -f "$log_file"' EXIT
sudo=
[ "$(id -u)" = 0 ] || sudo=sudo
run_apt() {
	$sudo env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=120 "$@" >>"$log_file" 2>&1
}
install_packages() { run_apt install -y --no-install-recommends "$@"; }

# One broken source fails the update, although the other sources may have every package.
updated=true
run_apt update || updated=false
# shellcheck disable=SC2086 # the list is meant to be split
install_packages $missing_packages && exit 0
tail -n 20 "$log_file" >&2

if $optional && $updated; then
	for package in $missing_packages; do
		install_packages "$package" || true
	done
fi
missing_packages=$(list_missing "$@")
[ -n "$missing_packages" ] || exit 0
if $optional; then
	echo "Skipping what needs these packages, which could not be installed:$missing_packages" >&2
else
	echo "These packages could not be installed:$missing_packages" >&2
	exit 1
fi
