#!/bin/sh
# Usage: with-cgo-fallback.sh COMMAND...
# Runs COMMAND, with CGO_ENABLED=0 if the compiler or the headers that the window needs are missing.
set -eu

headers="X11/Xcursor/Xcursor.h X11/extensions/XInput2.h X11/extensions/Xinerama.h X11/extensions/Xrandr.h
	X11/extensions/xf86vmode.h GL/gl.h EGL/egl.h GLES2/gl2.h vulkan/vulkan.h wayland-client.h"

can_compile_window() {
	# shellcheck disable=SC2086 # the list is meant to be split
	command -v pkg-config && printf '#include <%s>\n' $headers | $(go env CC) -E -
}

if [ "$(uname)" = Linux ] && ! can_compile_window >/dev/null 2>&1; then
	echo "Skipping the window and the renderer: a C compiler, or the headers of X11 or OpenGL, are missing." >&2
	export CGO_ENABLED=0
fi
exec "$@"
