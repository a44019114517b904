# The playground: a static page on SQLite and ochull, compiled to WebAssembly.

PLAYGROUND = $(BUILD)/playground
PLAYGROUND_SOURCE = ext/package/playground
PLAYGROUND_PARTS = $(BUILD)/playground-parts
PLAYGROUND_MODULES = $(PLAYGROUND_PARTS)/node_modules
PLAYGROUND_NPM = $(PLAYGROUND_MODULES)/.package-lock.json
PLAYGROUND_LIBRARIES = geographiclib-geodesic leaflet nouislider papaparse topojson-client \
  world-atlas

WASM_CC = clang --target=wasm32-wasi -mbulk-memory -mnontrapping-fptoint -msign-ext
WASM_SQLITE_OPTIONS = $(addprefix -DSQLITE_,OS_OTHER THREADSAFE=0 TEMP_STORE=3 DQS=0 \
  DEFAULT_MEMSTATUS=0 $(addprefix OMIT_,DEPRECATED JSON LOAD_EXTENSION LOCALTIME SHARED_CACHE WAL))
WASM_EXPORTS = malloc realloc $(addprefix sqlite3_,open errmsg prepare_v2 bind_text \
  clear_bindings step reset finalize column_count column_type column_double column_text column_bytes)

wasm-tools:
	$(NEED) clang lld wasi-libc libclang-rt-dev-wasm32

$(PLAYGROUND_PARTS)/sqlite3.o: $(CURRENT_SOURCE)/sqlite3.c | wasm-tools
	@mkdir -p $(@D)
	$(WASM_CC) -Oz $(WASM_SQLITE_OPTIONS) -c -o $@ $<

$(PLAYGROUND_PARTS)/ochull.o: $(AMALGAMATION)/ochull.c
$(PLAYGROUND_PARTS)/host.o: $(PLAYGROUND_SOURCE)/host.c
$(PLAYGROUND_PARTS)/ochull.o $(PLAYGROUND_PARTS)/host.o: | $(CURRENT_SOURCE)/sqlite3.c wasm-tools
	@mkdir -p $(@D)
	$(WASM_CC) -std=c11 -O2 -msimd128 -DSQLITE_CORE -Iext -isystem $(CURRENT_SOURCE) -c -o $@ $<

# The stack comes first, so that an overflow traps and does not overwrite data. The last
# library's snprintf, unlike the default one, needs no files from the host.
$(PLAYGROUND_PARTS)/sqlite.wasm: $(addprefix $(PLAYGROUND_PARTS)/,sqlite3.o ochull.o host.o)
	$(WASM_CC) -mexec-model=reactor -Wl,--strip-all,--stack-first,-z,stack-size=1048576 \
	  $(WASM_EXPORTS:%=-Wl,--export=%) -o $@ $^ -lc-printscan-long-double

$(PLAYGROUND_NPM): $(addprefix $(PLAYGROUND_SOURCE)/,package.json package-lock.json) | node-tools
	@mkdir -p $(PLAYGROUND_PARTS)
	cp $^ $(PLAYGROUND_PARTS)
	npm ci --prefix $(PLAYGROUND_PARTS) --ignore-scripts --no-audit --no-fund

# A page opened from file:// may not fetch or import, so one script holds the code and the data.
$(PLAYGROUND)/playground.js: $(wildcard $(PLAYGROUND_SOURCE)/src/*) sql/cities.csv sql/harrier.csv \
  $(PLAYGROUND_PARTS)/sqlite.wasm $(PLAYGROUND_NPM)
	NODE_PATH=$(abspath $(PLAYGROUND_MODULES)):$(abspath $(PLAYGROUND_PARTS)) \
	  $(PLAYGROUND_MODULES)/.bin/esbuild $(PLAYGROUND_SOURCE)/src/main.js --outfile=$@ --bundle \
	  --minify --log-level=warning --loader:.wasm=binary --loader:.csv=text --loader:.png=dataurl

$(PLAYGROUND)/index.html: $(PLAYGROUND_SOURCE)/index.html
	@mkdir -p $(@D)
	cp $< $@

$(PLAYGROUND)/libraries.txt: $(PLAYGROUND_NPM)
	@mkdir -p $(@D)
	cd $(PLAYGROUND_MODULES) && tail -n +1 $(PLAYGROUND_LIBRARIES:%=%/LICENSE*) > $(abspath $@)

playground: $(addprefix $(PLAYGROUND)/,playground.js index.html libraries.txt)
	@echo "Open $(PLAYGROUND)/index.html"

# The type checker reads the libraries' types.
lint-js: $(PLAYGROUND_NPM)

.PHONY: playground wasm-tools
