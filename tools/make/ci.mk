# The targets that the workflows in .github/workflows run.

GLFW_MODULE := github.com/go-gl/glfw/v3.3/glfw
SMOKE_TEST  := CGO_ENABLED=0 go run ./tools/smoketest

.PHONY: smoke-windows smoke-macos check-tag publish-release

# Runs in an MSYS2 shell that has Mesa, whose DLLs replace the system's OpenGL 1.1 if they are beside the exe.
smoke-windows: WINDRES := windres
smoke-windows: windows
	rm -rf bin/mesa
	mkdir bin/mesa
	cp bin/windows/grid3d.exe $(MINGW_PREFIX)/bin/opengl32.dll $(MINGW_PREFIX)/bin/libgallium_wgl.dll bin/mesa
	GALLIUM_DRIVER=llvmpipe $(SMOKE_TEST) bin/mesa/grid3d.exe

# GLFW demands an accelerated pixel format, which a virtual Mac lacks. So the viewer that is started has a copy of GLFW
# without that attribute, which accepts Apple's software renderer.
smoke-macos: build
	rm -rf bin/software
	mkdir bin/software
	cp go.mod go.sum bin/software
	cp -R "$$(go list -m -f '{{.Dir}}' $(GLFW_MODULE))" bin/software/glfw
	chmod -R u+w bin/software
	sed -i.orig '/addAttrib(NSOpenGLPFAAccelerated)/d' bin/software/glfw/glfw/src/nsgl_context.m
	go mod edit -replace $(GLFW_MODULE)=./bin/software/glfw bin/software/go.mod
	CGO_ENABLED=1 go build -modfile bin/software/go.mod -o bin/software/grid3d .
	rm -r bin/software/glfw
	$(SMOKE_TEST) bin/software/grid3d

# Fails unless the environment variable TAG names the version, and that is a release.
check-tag:
	@test "$$TAG" = v$(VERSION:-dev=) -a $(VERSION) = $(VERSION:-dev=) || \
		{ echo "The tag '$$TAG' is not a release of the version in $(VERSION_FILE), $(VERSION)" >&2; exit 1; }

# Creates the GitHub release of TAG, with the files in dist/ and the first section of the changelog.
publish-release: check-tag
	awk '/^## / { count++; next } count == 1' CHANGELOG.md | \
		gh release create v$(VERSION) --verify-tag --title 'grid3d $(VERSION)' --notes-file - dist/*
