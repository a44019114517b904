# make real-data DATA=folder compares answers on large real data. See docs/code.md.
real-data: $(EXTENSION)
	$(if $(DATA),,$(error name the folder of the data: make real-data DATA=folder))
	$(NEED) libsqlite3-mod-spatialite geographiclib-tools
	OCHULL_DATA=$(abspath $(DATA)) $(RUN_TESTS) test/real/*.test

.PHONY: real-data
