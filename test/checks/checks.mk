# The test suite on other builds of the extension, and static checks.

RUN_TESTS = OCHULL_BUILD=$(BUILD) OCHULL_EXTENSION=$(EXTENSION) $(TEST_ENV) tclsh test/run.tcl

# $(call variant,NAME) is make for a build of its own, in $(BUILD)/NAME.
variant = $(MAKE) --no-print-directory BUILD=$(BUILD)/$(1) EXTENSION=$(BUILD)/$(1)/ochull.$(SUFFIX)

SANITIZERS = -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all

# tclsh and sqlite3 are not built with the address sanitizer, so its runtime is preloaded.
sanitize:
	+$(call variant,sanitize) test CC=gcc CFLAGS="-O1 -g -DOCH_DEBUG $(SANITIZERS)" \
	  TEST_ENV="OCHULL_PRELOAD=$$(gcc -print-file-name=libasan.so) \
	  ASAN_OPTIONS=quarantine_size_mb=32 UBSAN_OPTIONS=print_stacktrace=1"

LEAST_COVERAGE = 95

coverage:
	if [ -d $(BUILD)/coverage ]; then find $(BUILD)/coverage -name '*.gcda' -delete; fi
	+$(call variant,coverage) test CC=gcc CFLAGS="-O0 -g --coverage"
	@gcov --stdout $(SOURCES:%.c=$(BUILD)/coverage/obj/%.o) \
	  | awk -v least=$(LEAST_COVERAGE) -v missed=$(BUILD)/coverage/missed.txt -f test/checks/coverage.awk

C_FILES = $(shell find core ext sql test -name '*.[ch]')
TIDY_STAMPS = $(patsubst %.c,$(BUILD)/tidy/%.ok,$(filter %.c,$(C_FILES)))

lint-tools:
	$(NEED) clang clang-format clang-tidy shellcheck flake8 mypy libdqlite-dev

# The analyzer's budget for each function. Its default, 225000, takes three times as long.
TIDY_NODES = 75000

# clang-tidy also reports clang's own warnings under the project's flags.
$(BUILD)/tidy/%.ok: %.c $(filter %.h,$(C_FILES)) .clang-tidy | lint-tools
	@mkdir -p $(@D)
	@clang-tidy --quiet --checks='clang-diagnostic-*' $< -- $(PROJECT_CFLAGS) -Iext \
	  -Xclang -analyzer-config -Xclang max-nodes=$(TIDY_NODES) > $@ 2>&1 || { cat $@; false; }

# A folder may include only those before it.
LAYERS = $(addprefix core/,base plane bipartition format earth region store segment hull range_tree \
  box_tree trees index) $(addprefix ext/,base value catalog sync vtab functions) ext

lint-layers:
	@awk -v order='$(LAYERS)' -f test/checks/layers.awk $(SOURCES) $(HEADERS)

lint: lint-tools lint-layers $(TIDY_STAMPS)
	@clang-format --dry-run --Werror $(C_FILES)
	shellcheck .ci/run $(shell find ext sql test -name '*.sh')

.PHONY: sanitize coverage lint lint-layers lint-tools
