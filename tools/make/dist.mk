# The distribution packages, which are written to dist/. Intermediate files are written to bin/.

RELEASE  = grid3d-$(VERSION)
HOST     = $(shell go env GOOS)-$(shell go env GOARCH)
CLI_PLATFORMS := linux-amd64 linux-arm64 darwin-amd64 darwin-arm64

WINDOWS_PACKAGES := gcc-mingw-w64-x86-64-win32 binutils-mingw-w64-x86-64
MINGW       := x86_64-w64-mingw32
WINDRES     := $(MINGW)-windres
HAVE_MINGW  := command -v $(MINGW)-gcc >/dev/null
WINDOWS_ENV := env GOOS=windows GOARCH=amd64 CGO_ENABLED=1 CC=$(MINGW)-gcc

.PHONY: dist-all dist dist-deb dist-windows dist-cli windows stripped share

dist-all: dist dist-deb dist-windows dist-cli dist-web

# $(call stage_files,NAME,FILES) copies FILES, the docs and the licences to the directory dist/NAME.
define stage_files
	rm -rf dist/$1
	mkdir -p dist/$1
	cp -R $2 README.md LICENSE docs dist/$1
	sh tools/scripts/print-notices.sh >dist/$1/NOTICES.txt
endef

# $(call build_tarball,NAME,FILES) writes dist/NAME.tar.gz.
define build_tarball
	$(call stage_files,$1,$2)
	tar -C dist -czf dist/$1.tar.gz $1
	rm -r dist/$1
endef

dist: stripped share dist-web
	$(call build_tarball,$(RELEASE)-$(HOST),bin/stripped/grid3d bin/share dist/grid3d.html)

dist-deb: stripped share
	@$(REQUIRE_PACKAGES) dpkg-dev
	mkdir -p dist
	sh tools/scripts/build-deb.sh bin/stripped/grid3d bin/share $(VERSION) dist/$(RELEASE)-$(HOST).deb

dist-windows: windows dist-web
	@$(REQUIRE_PACKAGES) zip
	$(call stage_files,$(RELEASE)-windows-amd64,bin/windows/grid3d.exe bin/windows/grid3d.com dist/grid3d.html)
	cd dist && rm -f $(RELEASE)-windows-amd64.zip && zip -qrm $(RELEASE)-windows-amd64.zip $(RELEASE)-windows-amd64

dist-cli: $(CLI_PLATFORMS:%=dist-cli-%)

dist-cli-%:
	CGO_ENABLED=0 GOOS=$(word 1,$(subst -, ,$*)) GOARCH=$(word 2,$(subst -, ,$*)) \
		go build -ldflags '-s -w' -o bin/cli-$*/grid3d .
	$(call build_tarball,$(RELEASE)-cli-$*,bin/cli-$*/grid3d)

stripped: build-packages
	CGO_ENABLED=1 go build -ldflags '-s -w' -o bin/stripped/grid3d .

# Icons, manual pages, completions and the desktop entry, laid out like /usr/share.
share:
	rm -rf bin/share
	CGO_ENABLED=0 go run ./tools/packaging bin/share
	mkdir -p bin/share/applications bin/windows
	cp tools/packaging/grid3d.desktop bin/share/applications
	mv bin/share/grid3d.ico bin/share/version.h bin/windows

# The previous exe is removed because go build does not track resources.o as a dependency. Under MSYS2, CURDIR is not a
# path that the linker can open.
windows: share
	@$(REQUIRE_PACKAGES) $(WINDOWS_PACKAGES)
	$(WINDRES) -I tools/packaging -I bin/windows tools/packaging/grid3d.rc bin/windows/resources.o
	rm -f bin/windows/grid3d.exe
	$(WINDOWS_ENV) go build -o bin/windows/grid3d.exe \
		-ldflags '-s -w -H windowsgui -extldflags "-static $(shell go list -m -f '{{.Dir}}')/bin/windows/resources.o"' .
	$(WINDOWS_ENV) go build -o bin/windows/grid3d.com -ldflags '-s -w' ./tools/packaging/console
