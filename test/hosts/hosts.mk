# Checks that need more than `make setup` brings: other hosts, GDAL, SpatiaLite, a current SQLite.

NODE_PREFIX = $(BUILD)/node
BETTER_SQLITE3 = $(NODE_PREFIX)/node_modules/better-sqlite3
CURRENT_SOURCE = $(BETTER_SQLITE3)/deps/sqlite3
CURRENT = $(BUILD)/current

node-tools:
	$(NEED) g++ python3 $(if $(shell command -v npm),,nodejs npm libnode-dev)

$(CURRENT_SOURCE)/sqlite3.c: | node-tools
	npm install --prefix $(NODE_PREFIX) --ignore-scripts --no-audit --no-fund better-sqlite3@12

# Built from source against the installed Node's headers, and without optimizing, to save minutes.
$(BETTER_SQLITE3)/build/Release/better_sqlite3.node: $(CURRENT_SOURCE)/sqlite3.c
	env -u MAKEFLAGS CFLAGS=-O0 CXXFLAGS=-O0 npm_config_build_from_source=true \
	  npm_config_nodedir="$$(node -p 'path.resolve(process.execPath, "../..")')" \
	  npm rebuild --prefix $(NODE_PREFIX) better-sqlite3

host-tools: node-tools
	$(NEED) gdal-bin geographiclib-tools librsvg2-bin locales libsqlite3-mod-spatialite pkg-config git

hosts: host-tools $(EXTENSION) amalgamation $(BETTER_SQLITE3)/build/Release/better_sqlite3.node
	NODE_PATH=$(abspath $(NODE_PREFIX))/node_modules $(RUN_TESTS) $(or $(TESTS),test/hosts/*.test)

# With the features that Debian's Tcl binding and the tests use.
$(CURRENT)/libsqlite3.so.0: $(CURRENT_SOURCE)/sqlite3.c
	@mkdir -p $(@D)
	$(CC) -Og -fPIC -shared -Wl,-soname,$(@F) -DSQLITE_USE_URI \
	  $(addprefix -DSQLITE_ENABLE_,COLUMN_METADATA DBSTAT_VTAB FTS5 GEOPOLY MATH_FUNCTIONS \
	    PREUPDATE_HOOK RTREE SESSION STMTVTAB UNLOCK_NOTIFY) -o $@ $< -lm

# The amalgamation under a user's flags, which let the compiler fuse multiplications and additions,
# and with the portable code in place of the vector instructions.
$(CURRENT)/ochull.so: $(AMALGAMATION)/ochull.c
	@mkdir -p $(@D)
	$(CC) -O3 -march=native -DOCH_PORTABLE $(WARNINGS) -fPIC $(SHARED) -o $@ $< -lm

# The whole suite on that extension and that SQLite. The shell must keep its own library.
test-current: TEST_ENV = LD_LIBRARY_PATH=$(abspath $(CURRENT)) OCHULL_LEAST_SQLITE=3.44 \
  OCHULL_SHELL="env -u LD_LIBRARY_PATH sqlite3" OCHULL_EXTENSION=$(CURRENT)/ochull.so
test-current: $(CURRENT)/libsqlite3.so.0 $(CURRENT)/ochull.so test-programs
	$(RUN_TESTS) $(TESTS)

.PHONY: node-tools host-tools hosts test-current
