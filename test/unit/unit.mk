# Each test/unit/NAME.c is a program of its own, which test/run.tcl runs with the other tests.
# core/ is linked as an archive, so a test may include a source file to reach its static functions.
UNIT_NAMES := $(basename $(notdir $(wildcard test/unit/*.c)))
UNIT_CHOSEN := $(filter test/unit/%.c,$(wildcard $(or $(TESTS),test/unit/*.c)))
UNIT_SUPPORT := $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard test/unit/support/*.c) test/libc_memory.c)
UNIT_OBJECTS := $(UNIT_NAMES:%=$(BUILD)/obj/test/unit/%.o) $(UNIT_SUPPORT)
TEST_PROGRAMS += $(UNIT_CHOSEN:test/unit/%.c=$(BUILD)/unit/%)

$(BUILD)/unit/core.a: $(CORE_SOURCES:%.c=$(BUILD)/obj/%.o)
	@mkdir -p $(@D)
	@rm -f $@
	@$(AR) qcs $@ $^

$(UNIT_NAMES:%=$(BUILD)/unit/%): $(BUILD)/unit/%: $(BUILD)/obj/test/unit/%.o $(UNIT_SUPPORT) \
  $(BUILD)/unit/core.a
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ -lm

$(UNIT_OBJECTS): | $(filter setup,$(MAKECMDGOALS))
-include $(UNIT_OBJECTS:.o=.d)
