# `make fuzz` builds each test/fuzz/NAME.c with libFuzzer, ASan and UBSan, and runs it for
# FUZZ_SECONDS. `make fuzz-NAME` runs one. The corpus and any finding are kept in build/fuzz/.
# A target links core/ and no SQLite, and uses test/fuzz/NAME.dict if there is one.
FUZZ_SECONDS ?= 8
FUZZ_CC ?= clang
FUZZ_BUILD = $(BUILD)/fuzz
FUZZ_CFLAGS = $(PROJECT_CFLAGS) -O1 -g -DOCH_DEBUG -DOCH_FORGED \
  -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all
FUZZ_OPTIONS = -max_total_time=$(FUZZ_SECONDS) -timeout=20 -malloc_limit_mb=256 -verbosity=0 \
  -print_funcs=0 -print_final_stats=1

FUZZ_NAMES := $(basename $(notdir $(wildcard test/fuzz/*.c)))
FUZZ_RUNS := $(FUZZ_NAMES:%=fuzz-%)
FUZZ_PROGRAMS := $(FUZZ_NAMES:%=$(FUZZ_BUILD)/%)
FUZZ_OBJECTS := $(patsubst %.c,$(FUZZ_BUILD)/obj/%.o,$(CORE_SOURCES) test/libc_memory.c)

fuzz: $(FUZZ_RUNS)

$(FUZZ_RUNS): fuzz-%: $(FUZZ_BUILD)/% $(FUZZ_BUILD)/seeds
	@mkdir -p $<.corpus $(FUZZ_BUILD)/seeds/$*
	$< $(FUZZ_OPTIONS) $(addprefix -dict=,$(wildcard test/fuzz/$*.dict)) -artifact_prefix=$<- \
	  $<.corpus $(FUZZ_BUILD)/seeds/$* 2> $<.log || { cat $<.log; false; }
	@sed -n 's/^stat::number_of_executed_units: */$*: no finding; inputs run: /p' $<.log

$(FUZZ_PROGRAMS): $(FUZZ_BUILD)/%: $(FUZZ_BUILD)/obj/test/fuzz/%.o $(FUZZ_OBJECTS)
	$(FUZZ_CC) $(FUZZ_CFLAGS) -fsanitize=fuzzer -o $@ $^ -lm

fuzz-tools:
	$(NEED) clang libclang-rt-dev

$(FUZZ_BUILD)/obj/%.o: %.c | fuzz-tools
	@mkdir -p $(@D)
	$(FUZZ_CC) $(FUZZ_CFLAGS) -fsanitize=fuzzer-no-link -MMD -MP -c -o $@ $<

$(FUZZ_BUILD)/seeds: test/fuzz/seeds.tcl test/cases/encodings.tsv test/cases/tool_outputs.tsv \
  test/fuzz/dates.tsv
	tclsh $^ $@
	@touch $@

-include $(FUZZ_OBJECTS:.o=.d) $(FUZZ_NAMES:%=$(FUZZ_BUILD)/obj/test/fuzz/%.d)
.PHONY: fuzz fuzz-tools $(FUZZ_RUNS)
