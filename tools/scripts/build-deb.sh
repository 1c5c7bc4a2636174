#!/bin/sh
# Usage: build-deb.sh PROGRAM SHARE_DIR VERSION OUTPUT
# Builds the Debian package OUTPUT from PROGRAM and from SHARE_DIR, which has the layout of /usr/share.
set -eu
umask 022

program=$1 share_dir=$2 version=$3 output=$4
# In a Debian version, ~ sorts before the release. The commit's time orders the development builds.
case $version in
*-dev)
	commit_time=$(git log -1 --format=%cd --date=format:%Y%m%d%H%M 2>/dev/null || date +%Y%m%d%H%M)
	version=${version%-dev}~dev+$commit_time
	;;
esac

temp_dir=$(mktemp -d)
trap 'rm -rf "$temp_dir"' EXIT
root=$temp_dir/debian/grid3d
mkdir -p "$root/DEBIAN" "$root/usr/bin" "$root/usr/share/doc/grid3d"
install -m 755 "$program" "$root/usr/bin/grid3d"
cp -R "$share_dir/." "$root/usr/share"
cp -R README.md docs "$root/usr/share/doc/grid3d"
{ cat LICENSE; echo; sh tools/scripts/print-notices.sh; } >"$root/usr/share/doc/grid3d/copyright"
chmod -R u=rwX,go=rX "$root"

touch "$temp_dir/debian/control"
linked_deps=$(cd "$temp_dir" && dpkg-shlibdeps --warnings=0 -O "$root/usr/bin/grid3d" | sed 's/^shlibs:Depends=//')
[ -n "$linked_deps" ]
# GLFW and Gio load these with dlopen, so dpkg-shlibdeps does not detect them.
runtime_deps="libegl1, libgles2, libxcursor1, libxi6, libxinerama1, libxrandr2"

cat >"$root/DEBIAN/control" <<END
Package: grid3d
Version: $version
Architecture: $(dpkg --print-architecture)
Maintainer: ${DEBFULLNAME:-The grid3d developers} <${DEBEMAIL:-grid3d@localhost}>
Installed-Size: $(du -sk "$root/usr" | cut -f1)
Depends: $linked_deps, $runtime_deps
Recommends: cadical, libgl1-mesa-dri, fonts-dejavu-core
Section: math
Priority: optional
Description: crossing-free drawings of graphs on the 3D integer grid
 A viewer and a command line that draw a graph by constructions from the
 literature, step through their proofs, verify every drawing exactly, and
 export figures.
END
(cd "$root" && find usr -type f -exec md5sum {} + >DEBIAN/md5sums)
dpkg-deb --root-owner-group -Zgzip --build "$root" "$output" >/dev/null
