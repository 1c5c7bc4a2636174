PREFIX  ?= $(if $(filter 0,$(shell id -u)),/usr/local,$(HOME)/.local)
LINT    := bin/golangci-lint-v2.15.0
TESTSUM := bin/gotestsum-v1.13.0
APIDIFF := bin/apidiff-v0.0.0-20261121134650-e1094eeca1b5

VERSION_FILE     := internal/version/version.go
override VERSION := $(shell sed -n 's/^const Number = "\(.*\)"$$/\1/p' $(VERSION_FILE))
REQUIRE_PACKAGES := sh tools/scripts/install-packages.sh
TRY_PACKAGES     := $(REQUIRE_PACKAGES) --optional

# The released commits, which `make api` checks compatibility with.
RELEASES := 9ae98c8

BUILD_PACKAGES   := gcc libc6-dev pkg-config libx11-dev libxcursor-dev libxi-dev libxinerama-dev libxrandr-dev \
	libxxf86vm-dev libgl-dev libegl-dev libgles-dev libvulkan-dev libwayland-dev libgl1-mesa-dri libegl-mesa0
SOLVER_PACKAGES  := cadical
DISPLAY_PACKAGES := xvfb xdotool
TEST_PACKAGES    := $(DISPLAY_PACKAGES) openbox x11-xkb-utils librsvg2-bin poppler-utils texlive-latex-base \
	texlive-pictures lmodern fonts-dejavu-core ipe nauty chromium python3-networkx python3-igraph \
	graphviz $(SOLVER_PACKAGES)

# A command prefix that disables cgo, with a warning, if the window cannot be compiled on this system.
WITH_CGO_FALLBACK := sh tools/scripts/with-cgo-fallback.sh

.PHONY: build run test test-ports test-desktops race lint api api-changes bench docs install clean
.PHONY: build-packages test-packages

build: build-packages
	CGO_ENABLED=1 go build -o bin/grid3d .

run: build
	@$(TRY_PACKAGES) $(SOLVER_PACKAGES)
	bin/grid3d $(ARGS)

include $(wildcard tools/make/*.mk)

# The summary lists each skipped test with its reason.
test: test-packages gltf-validator $(TESTSUM)
	@$(WITH_CGO_FALLBACK) $(TESTSUM) --format-hide-empty-pkg -- -timeout 30m ./...

test-ports: test-desktops test-web

# Tests the Windows exe under wine, and the OpenGL profile and the Go types of macOS.
test-desktops: $(TESTSUM)
	@$(TRY_PACKAGES) $(BUILD_PACKAGES) $(DISPLAY_PACKAGES) $(WINDOWS_PACKAGES) wine wine64 fonts-dejavu-core
	@if $(HAVE_MINGW); then $(MAKE) --no-print-directory windows; fi
	@$(WITH_CGO_FALLBACK) $(TESTSUM) --format testname -- -tags ports -count 1 -timeout 20m -run '^TestPort' \
		. ./ui/internal/window/desktop

# atexit_sleep_ms=0 removes the race detector's delay at exit, which every SAT child process would incur.
race: build-packages test-packages gltf-validator $(TESTSUM)
	GORACE=atexit_sleep_ms=0 $(TESTSUM) --format-hide-empty-pkg -- -race -timeout 60m ./...

# The second and third runs cover the packages that have files for Windows or for the browser.
lint: $(LINT)
	@$(TRY_PACKAGES) $(BUILD_PACKAGES) $(WINDOWS_PACKAGES)
	$(WITH_CGO_FALLBACK) $(LINT) run ./...
	$(WINDOWS_ENV) $$($(HAVE_MINGW) || echo CGO_ENABLED=0) $(LINT) run \
		$(sort $(dir $(shell find . -name '*_windows.go')))
	GOOS=js GOARCH=wasm $(LINT) run --tests=false $(sort $(dir $(shell find . -name '*_js.go')))

# Fails if a command, flag, JSON key or documented Go name of a release is removed or changed incompatibly.
api: build-packages $(APIDIFF)
	sh tools/scripts/check-api.sh $(CURDIR)/$(APIDIFF) $(RELEASES)

# Lists every exported Go name that is removed or changed incompatibly since the last release, for the changelog.
api-changes: build-packages $(APIDIFF)
	@sh tools/scripts/check-api.sh --list $(CURDIR)/$(APIDIFF) $(lastword $(RELEASES))

# $(call install_tool,PACKAGE) builds PACKAGE at the version in the target's name.
define install_tool
	@echo "Building $(notdir $1) into bin/"
	GOBIN=$(CURDIR)/bin go install $1@$(@:bin/$(notdir $1)-%=%)
	mv bin/$(notdir $1) $@
endef

$(LINT):
	$(call install_tool,github.com/golangci/golangci-lint/v2/cmd/golangci-lint)

$(TESTSUM):
	$(call install_tool,gotest.tools/gotestsum)

$(APIDIFF):
	$(call install_tool,golang.org/x/exp/cmd/apidiff)

# One package at a time, so that no benchmark competes with another. Filter with BENCH=regexp.
bench: build-packages test-packages
	@$(TRY_PACKAGES) graphviz
	go test -p 1 -run '^$$' -bench '$(or $(BENCH),.)' -benchtime 1x -timeout 2h ./...

# Regenerates every image in the README and docs, and the tables that are derived from the catalogue.
docs: build-packages test-packages
	go run ./tools/docgen

install: build
	mkdir -p $(DESTDIR)$(PREFIX)/bin
	install -m 755 bin/grid3d $(DESTDIR)$(PREFIX)/bin/grid3d
	@echo "Installed $(DESTDIR)$(PREFIX)/bin/grid3d"

clean:
	rm -rf bin dist

build-packages:
	@$(REQUIRE_PACKAGES) $(BUILD_PACKAGES)

test-packages:
	@$(TRY_PACKAGES) $(BUILD_PACKAGES) $(TEST_PACKAGES)
