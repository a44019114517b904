# make            the extension            make test       the test suite
# make setup      installs what is needed  make install    see docs/install.md
# make demo       hulls of real cities     other targets   see docs/code.md

VERSION := $(shell sed -n 's/.*OCHULL_VERSION "\(.*\)"/\1/p' ext/ochull.h)
MACHINE := $(shell $(CC) -dumpmachine 2>/dev/null)

ifneq ($(findstring darwin,$(MACHINE)),)
  SUFFIX = dylib
  SHARED = -dynamiclib
else ifneq ($(findstring mingw,$(MACHINE)),)
  SUFFIX = dll
  SHARED = -shared -static-libgcc
  # MinGW's own isfinite() and signbit() set this warning off.
  PLATFORM_WARNINGS = -Wno-float-conversion
else
  SUFFIX = so
  # SQLite unloads an extension that fails to start, but keeps what it had registered by then.
  SHARED = -shared -Wl,-z,nodelete
endif

BUILD ?= build
EXTENSION ?= ochull.$(SUFFIX)
CFLAGS ?= -O2 -g
WARNINGS = -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wstrict-prototypes \
  -Wmissing-prototypes -Wcast-qual -Wvla -Wformat=2 -Wundef $(PLATFORM_WARNINGS) $(if $(WERROR),-Werror)
# GCC's SLP vectoriser packs a point's two doubles through the stack, which stalls the queries.
PROJECT_CFLAGS = -std=c11 -I. -fPIC -fvisibility=hidden -ffp-contract=off -fno-math-errno \
  -fno-tree-slp-vectorize $(WARNINGS)

CORE_SOURCES := $(sort $(wildcard core/*/*.c))
SOURCES := $(CORE_SOURCES) $(sort $(wildcard ext/*.c ext/*/*.c))
HEADERS := $(wildcard core/*/*.h ext/*.h ext/*/*.h)
OBJECTS := $(SOURCES:%.c=$(BUILD)/obj/%.o)

# In a recipe, `$(NEED) package ...` installs those Debian packages that are missing.
NEED = @sh ext/package/need.sh

all: $(EXTENSION)

$(EXTENSION): $(OBJECTS)
	$(CC) $(CFLAGS) $(LDFLAGS) $(SHARED) -o $@ $^ -lm

$(BUILD)/obj/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(PROJECT_CFLAGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c -o $@ $<

setup:
	$(NEED) gcc libc6-dev libsqlite3-dev sqlite3 tcl libsqlite3-tcl

demo: $(EXTENSION)
	sqlite3 -bail < sql/demo.sql

clean:
	rm -rf $(BUILD) $(EXTENSION)

include ext/package/package.mk
include $(sort $(wildcard test/*/*.mk))
include ext/package/playground/playground.mk
-include $(OBJECTS:.o=.d)

test-programs: $(TEST_PROGRAMS)

test: $(EXTENSION) test-programs
	$(RUN_TESTS) $(TESTS)

# Under `make -j setup ...`, nothing is compiled until the compiler is there.
$(OBJECTS) $(TEST_PROGRAMS): | $(filter setup,$(MAKECMDGOALS))

.PHONY: all setup demo clean test test-programs
.DELETE_ON_ERROR:
