# The packages for Python and Node. Each holds the library as built for this machine.

DIST = $(BUILD)/dist

wheel: $(EXTENSION)
	$(if $(shell command -v python3),,$(NEED) python3)
	@mkdir -p $(DIST)
	@python3 -B ext/package/python/backend.py $(EXTENSION) $(DIST)

npm: $(EXTENSION)
	$(if $(shell command -v npm),,$(NEED) nodejs npm)
	@rm -rf $(BUILD)/npm
	@mkdir -p $(DIST)
	@cp -R ext/package/npm $(BUILD)/npm
	@cp $(EXTENSION) $(BUILD)/npm/ochull.$(SUFFIX)
	@cd $(BUILD)/npm && npm pkg set version=$(VERSION) \
	  "os[]=$$(node -p process.platform)" "cpu[]=$$(node -p process.arch)"
	@cd $(BUILD)/npm && echo "Wrote $(DIST)/$$(npm pack --loglevel=error --pack-destination ../dist)"

.PHONY: wheel npm
