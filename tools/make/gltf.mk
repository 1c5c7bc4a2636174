# Khronos's validator, which checks the .glb files in the tests. Without it that test is skipped with a message.
GLTF_VALIDATOR := bin/node_modules/gltf-validator

.PHONY: gltf-validator
gltf-validator: $(GLTF_VALIDATOR)

$(GLTF_VALIDATOR):
	@command -v npm >/dev/null || $(TRY_PACKAGES) npm
	@echo "Installing gltf-validator into bin/"
	@mkdir -p bin
	@npm install --prefix bin --no-save --no-audit --no-fund --ignore-scripts --silent \
		gltf-validator@2.0.0-dev.3.10 || \
		echo "Skipping what needs gltf-validator, which could not be installed" >&2
