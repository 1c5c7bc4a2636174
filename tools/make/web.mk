# grid3d.html, the viewer as one page.

.PHONY: dist-web test-web

dist-web:
	@$(REQUIRE_PACKAGES) xz-utils
	go run ./tools/webpage -o dist/grid3d.html

# The tests of a browser that is missing are skipped with a message.
test-web: $(TESTSUM)
	@$(TRY_PACKAGES) xz-utils chromium firefox-esr libgl1 libegl1 libgl1-mesa-dri $(DISPLAY_PACKAGES)
	@if command -v xz >/dev/null; then \
		$(MAKE) --no-print-directory dist-web && GRID3D_PAGE=$(CURDIR)/dist/grid3d.html \
			$(TESTSUM) -- -tags browser -count 1 -timeout 30m ./tools/webpage; \
	else echo "Skipping the page's tests: there is no xz to build it with" >&2; fi
