# The packages for Python and Node, and the pages on other tools and on replication.

TOOLS_ENV = OCHULL_NODE_MODULES=$(abspath $(NODE_PREFIX))/node_modules \
  OCHULL_TYPESCRIPT=$(abspath $(JS_LINT))/node_modules

debian-tools: node-tools
	$(NEED) git mypy python3-pip python3-apsw python3-django python3-alembic python3-pandas \
	  sqlite-utils libdqlite-dev go-dqlite

tools: debian-tools wheel npm amalgamation $(JS_LINT)/installed \
  $(BETTER_SQLITE3)/build/Release/better_sqlite3.node
	$(TOOLS_ENV) $(RUN_TESTS) $(or $(TESTS),test/tools/*.test)

# Programs that Debian 12 lacks. Without micromamba, the tests take them from the PATH.
NEWER = $(BUILD)/newer

$(NEWER)/bin/litestream:
	micromamba create -q -y -p $(abspath $(NEWER)) -c conda-forge \
	  nodejs=22 python=3.13 datasette=0.65 litestream=0.5

newer-tools: wheel npm $(if $(shell command -v micromamba),$(NEWER)/bin/litestream)
	$(RUN_TESTS) $(or $(TESTS),test/tools/newer/*.test)

.PHONY: debian-tools tools newer-tools
