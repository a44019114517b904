# The amalgamation, the static library, installation and the release archive.

include ext/package/languages.mk

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include

AMALGAMATION = $(BUILD)/amalgamation
RELEASE = ochull-$(VERSION)

amalgamation: $(AMALGAMATION)/ochull.c

$(AMALGAMATION)/ochull.c: ext/package/amalgamate.awk $(SOURCES) $(HEADERS)
	@mkdir -p $(@D)
	cp ext/ochull.h $(@D)
	@awk -v version=$(VERSION) -f $< $(SOURCES) > $@

# One object, so that the entry point is the library's only symbol.
$(BUILD)/libochull.a: $(AMALGAMATION)/ochull.c | $(filter setup,$(MAKECMDGOALS))
	$(CC) $(PROJECT_CFLAGS) -DSQLITE_CORE $(CPPFLAGS) $(CFLAGS) -c -o $(BUILD)/ochull.o $<
	$(AR) rcs $@ $(BUILD)/ochull.o

install: $(EXTENSION) $(BUILD)/libochull.a
	install -d "$(DESTDIR)$(LIBDIR)/pkgconfig" "$(DESTDIR)$(INCLUDEDIR)"
	install -m 755 $(EXTENSION) "$(DESTDIR)$(LIBDIR)/ochull.$(SUFFIX)"
	install -m 644 $(BUILD)/libochull.a "$(DESTDIR)$(LIBDIR)"
	install -m 644 ext/ochull.h "$(DESTDIR)$(INCLUDEDIR)"
	{ echo "libdir=$(LIBDIR)"; echo "includedir=$(INCLUDEDIR)"; echo "version=$(VERSION)"; \
	  cat ext/package/ochull.pc.in; } > "$(DESTDIR)$(LIBDIR)/pkgconfig/ochull.pc"
	chmod 644 "$(DESTDIR)$(LIBDIR)/pkgconfig/ochull.pc"
	@echo "In the sqlite3 shell: .load $(LIBDIR)/ochull"

uninstall:
	rm -f "$(DESTDIR)$(LIBDIR)/ochull.$(SUFFIX)" "$(DESTDIR)$(LIBDIR)/libochull.a" \
	  "$(DESTDIR)$(LIBDIR)/pkgconfig/ochull.pc" "$(DESTDIR)$(INCLUDEDIR)/ochull.h"

dist: amalgamation
	rm -rf $(BUILD)/$(RELEASE)
	mkdir $(BUILD)/$(RELEASE)
	cp -R Makefile README.md core docs ext sql test .ci .clang-format .clang-tidy .gitignore \
	  $(BUILD)/$(RELEASE)
	tar -C $(BUILD) --owner=0 --group=0 -czf $(BUILD)/$(RELEASE).tar.gz $(RELEASE)
	rm -rf $(BUILD)/$(RELEASE)
	@echo "Wrote $(BUILD)/$(RELEASE).tar.gz, and ochull.c and ochull.h in $(AMALGAMATION)"

.PHONY: amalgamation install uninstall dist
