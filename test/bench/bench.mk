# The benchmark. docs/performance.md describes its variables.
BENCH_DIR = $(BUILD)/bench
BENCH_HELPERS = $(BENCH_DIR)/points.so $(BENCH_DIR)/rim.so

# They call the SQLite that Tcl has loaded: sqlite3ext.h does not offer R*Tree searches.
$(BENCH_HELPERS): $(BENCH_DIR)/%.so: test/bench/%.c
	@mkdir -p $(@D)
	$(CC) $(PROJECT_CFLAGS) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) -shared -o $@ $< -lsqlite3 -lm

BASE_COMMIT = $(or $(shell git rev-parse --verify -q '$(BASE)^{commit}'),$(error no commit $(BASE)))
BASE_EXTENSION = $(if $(BASE),$(BENCH_DIR)/base-$(BASE_COMMIT)/ochull.$(SUFFIX))

$(BENCH_DIR)/base-%/ochull.$(SUFFIX):
	mkdir -p $(@D)
	git archive $* | tar -x -C $(@D)
	$(MAKE) -C $(@D) BUILD=build EXTENSION=$(@F)

bench: $(EXTENSION) $(BENCH_HELPERS) $(BENCH_DIR)/paper $(BASE_EXTENSION)
	$(NEED) libsqlite3-mod-spatialite $(if $(filter 1,$(POSTGIS)),postgresql-postgis)
	@tclsh test/bench/run.tcl directory '$(BENCH_DIR)' extension '$<' \
	  compiler "$$($(CC) --version | head -n 1), $(CFLAGS)" \
	  only '$(ONLY)' peer '$(PEER)' postgis '$(POSTGIS)' seconds '$(CASE_SECONDS)' \
	  base '$(BASE_EXTENSION)' cases '$(CASES)' \
	  coast '$(COAST)' cities '$(CITIES)' countries '$(COUNTRIES)'

bench-docs:
	@tclsh test/bench/docs.tcl '$(BENCH_DIR)/results' .

.PHONY: bench bench-docs
