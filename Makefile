# Targets: all (the default), demo, test, bench, install, uninstall, dist, headers, clean.

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
# The folder of reference material; tests that need it are skipped without it.
SHARED ?= ../shared
# If set, warnings are errors and no test may be skipped.
STRICT ?=
# If set, tests try more and larger cases, and build a copy of the project from nothing.
THOROUGH ?=
CARGO ?= cargo
OBJCOPY ?= objcopy
PYTHON ?= python3
CFLAGS ?= -O2

VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
SONAME := libglpk-graph.so.1
SYSTEM_LIBS := -lpthread -ldl -lm
WARNINGS := -Wall -Wextra $(if $(STRICT),-Werror)
RUST_LIB := target/release/libglpk_graph.a
SOURCES := Cargo.toml Cargo.lock build.rs $(wildcard include/*.h) $(shell find src -type f)

.PHONY: all demo test bench install uninstall dist headers clean
.DELETE_ON_ERROR:

all: build/libglpk-graph.so build/libglpk-graph.a

# One object that holds the entry points and all they reach, with every other symbol made
# local. So it links beside any other Rust library, and a shared library made of it exports
# the entry points written in C too, which cargo's own would hide.
build/glpk-graph.o: $(SOURCES)
	$(CARGO) rustc --locked --release --target-dir target --lib --crate-type staticlib
	@mkdir -p build
	$(LD) -r --gc-sections --force-group-allocation --strip-debug -o $@ $(RUST_LIB) \
	    $$(sed -n 's/^[a-z].*[ *]\(glpx\{0,1\}_[a-z0-9_]*\)(.*/-u \1/p' include/*.h)
	$(OBJCOPY) -w --keep-global-symbol='glp_*' --keep-global-symbol='glpx_*' \
	    --remove-section=.llvmbc --remove-section=.llvmcmd $@

build/libglpk-graph.a: build/glpk-graph.o
	rm -f $@
	$(AR) rcs $@ $<

# nodelete: threads run our code when they exit, even after a dlclose.
build/libglpk-graph.so: build/glpk-graph.o packaging/exports.map
	$(CC) $(LDFLAGS) -shared -o $@ $< -Wl,-soname,$(SONAME),--version-script=packaging/exports.map \
	    -Wl,-z,nodelete,-z,defs,-z,noexecstack $(SYSTEM_LIBS)
	ln -sf libglpk-graph.so build/$(SONAME)

build/%: examples/%.c build/libglpk-graph.so
	$(CC) $(CFLAGS) $(WARNINGS) -Iinclude -o $@ $< -Lbuild -lglpk-graph -Wl,-rpath,'$$ORIGIN'

build/demo.min: build/generate
	build/generate $@

demo: build/solve $(if $(FILE),,build/demo.min)
	build/solve "$(or $(FILE),build/demo.min)"

test: all build/solve build/generate build/picture
	SHARED_DIR="$(abspath $(SHARED))" STRICT="$(STRICT)" THOROUGH="$(THOROUGH)" $(CARGO) test --locked

bench: all
	$(PYTHON) benches/run.py $(BENCH_ARGS)

headers:
	REWRITE_HEADERS=1 $(CARGO) test --locked --test headers

FILL := sed -e 's|@PREFIX@|$(PREFIX)|' -e 's|@LIBDIR@|$(LIBDIR)|' -e 's|@INCLUDEDIR@|$(INCLUDEDIR)|' \
    -e 's|@VERSION@|$(VERSION)|' -e 's|@SONAME@|$(SONAME)|' -e 's|@SYSTEM_LIBS@|$(SYSTEM_LIBS)|'
LIB := $(DESTDIR)$(LIBDIR)
INCLUDE := $(DESTDIR)$(INCLUDEDIR)

install: all
	install -d "$(LIB)/pkgconfig" "$(LIB)/cmake/glpk-graph" "$(INCLUDE)/glpk-graph"
	install -m 755 build/libglpk-graph.so "$(LIB)/libglpk-graph.so.$(VERSION)"
	ln -sf libglpk-graph.so.$(VERSION) "$(LIB)/$(SONAME)"
	ln -sf $(SONAME) "$(LIB)/libglpk-graph.so"
	install -m 644 build/libglpk-graph.a "$(LIB)"
	install -m 644 include/glpk.h "$(INCLUDE)/glpk-graph"
	install -m 644 include/glpk-graph.h "$(INCLUDE)"
	$(FILL) packaging/glpk-graph.pc.in | install -m 644 /dev/stdin "$(LIB)/pkgconfig/glpk-graph.pc"
	for file in glpk-graph-config.cmake glpk-graph-config-version.cmake; do \
	    $(FILL) packaging/$$file.in | install -m 644 /dev/stdin "$(LIB)/cmake/glpk-graph/$$file" || exit; \
	done

uninstall:
	rm -f "$(LIB)/libglpk-graph.so.$(VERSION)" "$(LIB)/$(SONAME)" "$(LIB)/libglpk-graph.so" \
	    "$(LIB)/libglpk-graph.a" "$(LIB)/pkgconfig/glpk-graph.pc" "$(INCLUDE)/glpk-graph.h"
	rm -rf "$(LIB)/cmake/glpk-graph" "$(INCLUDE)/glpk-graph"

# By name rather than from git, so that an unpacked archive can make one too.
DIST := libglpk-graph-$(VERSION)
dist:
	@mkdir -p build
	tar -czf build/$(DIST).tar.gz --transform 's|^|$(DIST)/|' --sort=name --owner=0 --group=0 \
	    --exclude=__pycache__ --exclude=fuzz/target --exclude=fuzz/corpus --exclude=fuzz/artifacts \
	    .ci .gitignore Cargo.toml Cargo.lock LICENSE-APACHE LICENSE-MIT Makefile README.md build.rs \
	    cbindgen.toml rustfmt.toml benches docs examples fuzz include packaging src tests tests-c

clean:
	rm -rf build target
