# Targets: all (the default), demo, test, bench, install, uninstall, dist, bindist, headers, clean.

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
MANDIR ?= $(PREFIX)/share/man
DOCDIR ?= $(PREFIX)/share/doc/libglpk-graph
# The GLPK that the drop-in folders fall back on.
GLPK_SONAME ?= libglpk.so.40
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
BOTH := build/with-$(GLPK_SONAME)
SYSTEM_LIBS := -lpthread -ldl -lm
WARNINGS := -Wall -Wextra $(if $(STRICT),-Werror)
RUST_LIB := target/release/libglpk_graph_archive.a
CARGO_BUILD := $(CARGO) build --locked --release --target-dir target
SOURCES := Cargo.toml Cargo.lock build.rs $(wildcard include/*.h) $(shell find src -type f)

.PHONY: all demo test test-rust bench install uninstall dist bindist headers clean
.DELETE_ON_ERROR:

all: build/libglpk-graph.so build/libglpk-graph.a build/glpk-graph $(BOTH)

build/glpk-graph: $(SOURCES)
	$(CARGO_BUILD) --bin glpk-graph
	@mkdir -p build
	$(OBJCOPY) --strip-debug target/release/glpk-graph $@

# One object that holds the entry points and all they reach, with every other symbol made
# local. So it links beside any other Rust library, and a shared library made of it exports
# the entry points written in C too, which cargo's own would hide. The imports of the code that
# is dropped go too, as some are newer than the C library; Rust's names stay, for debuggers.
build/glpk-graph.o: $(SOURCES) $(wildcard packaging/archive/*)
	$(CARGO_BUILD) --package glpk-graph-archive
	@mkdir -p build
	$(LD) -r --gc-sections --force-group-allocation --strip-debug -o $@ $(RUST_LIB) \
	    $$(sed -n 's/^[a-z].*[ *]\(glpx\{0,1\}_[a-z0-9_]*\)(.*/-u \1/p' include/*.h)
	$(OBJCOPY) -w --keep-global-symbol='glp_*' --keep-global-symbol='glpx_*' \
	    --strip-unneeded --keep-symbol='_[RZ]*' --remove-section=.llvmbc --remove-section=.llvmcmd $@

build/libglpk-graph.a: build/glpk-graph.o
	rm -f $@
	$(AR) rcs $@ $<

# nodelete: graphs and settings outlive the plugin that happened to load us.
build/libglpk-graph.so: build/glpk-graph.o packaging/exports.map
	$(CC) $(LDFLAGS) -shared -o $@ $< -Wl,-soname,$(SONAME),--version-script=packaging/exports.map \
	    -Wl,-z,nodelete,-z,defs,-z,noexecstack $(SYSTEM_LIBS)
	ln -sf libglpk-graph.so build/$(SONAME)

# What dlopen("libglpk.so") gets from the drop-in folder `beside`: an empty library that needs ours
# and then GLPK. Another empty library stands in for GLPK, which need not be on this machine.
$(BOTH): build/libglpk-graph.so
	$(CC) -shared -nostdlib -o $@.glpk -x c /dev/null -Wl,-soname,$(GLPK_SONAME)
	$(CC) -shared -nostdlib -o $@ -Wl,--no-as-needed,-rpath,'$$ORIGIN/../..' $< $@.glpk

build/%: examples/%.c build/libglpk-graph.so
	$(CC) $(CFLAGS) $(WARNINGS) -Iinclude -o $@ $< -Lbuild -lglpk-graph -Wl,-rpath,'$$ORIGIN'

build/demo.min: build/glpk-graph
	build/glpk-graph generate netgen --nodes 20000 --seed 20261221 >$@

demo: all $(if $(FILE),,build/demo.min)
	build/glpk-graph solve "$(or $(FILE),build/demo.min)" 2>&1 >build/demo.sol
	@echo "The solution, in build/demo.sol, begins:" && head -n 5 build/demo.sol

CARGO_TEST = SHARED_DIR="$(abspath $(SHARED))" STRICT="$(STRICT)" THOROUGH="$(THOROUGH)" \
    $(CARGO) test --locked --profile $(if $(THOROUGH),test,quick)

# Optimising the library keeps one core busy for long; the tests that do without it take the others.
test:
	$(MAKE) -j all build/solve build/generate build/picture test-rust
	$(CARGO_TEST) --test '*'

test-rust:
	$(CARGO_TEST) --no-run
	$(CARGO_TEST) --lib
	$(CARGO_TEST) --doc

bench: all
	$(PYTHON) benches/run.py $(BENCH_ARGS)

headers:
	REWRITE_HEADERS=1 $(CARGO) test --locked --test headers

# Where a folder of the installation is: under DESTDIR, with ~ and relative names resolved.
absolute = $(if $(filter /%,$(firstword $1)),$1,$(CURDIR)/$1)
installed = $(DESTDIR)$(call absolute,$(patsubst ~/%,$(HOME)/%,$1))
BIN = $(call installed,$(BINDIR))
LIB = $(call installed,$(LIBDIR))
INCLUDE = $(call installed,$(INCLUDEDIR))
MAN = $(call installed,$(MANDIR))/man1
# Whoever names LIBDIR but no PREFIX or DOCDIR may not own the default ones.
DOC = $(if $(and $(filter filefile,$(origin PREFIX)$(origin DOCDIR)),$(filter-out file,$(origin LIBDIR))),$(LIB)/glpk-graph,$(call installed,$(DOCDIR)))
ALONE = $(LIB)/glpk-graph/alone
BESIDE = $(LIB)/glpk-graph/beside

# No installed file holds an absolute path, so the tree can be moved.
from_lib = $(shell realpath -m --relative-to="$(LIB)" "$1")
FILL = sed -e 's|@PREFIX_FROM_LIB@|$(call from_lib,$(call installed,$(PREFIX)/.))|' \
    -e 's|@INCLUDE_FROM_LIB@|$(call from_lib,$(INCLUDE))|' -e 's|@VERSION@|$(VERSION)|' \
    -e 's|@SONAME@|$(SONAME)|' -e 's|@GLPK_SONAME@|$(GLPK_SONAME)|' -e 's|@SYSTEM_LIBS@|$(SYSTEM_LIBS)|'
install_filled = @$(FILL) packaging/$1.in | install -v -D -m 644 /dev/stdin "$2"

# Whoever places the libraries and the headers, and names no PREFIX, may not own the default one.
ONLY_LIBRARY := $(and $(filter filefile,$(origin PREFIX)$(origin BINDIR)),$(filter-out file,$(origin LIBDIR)),$(filter-out file,$(origin INCLUDEDIR)))

# The links let the linker and the loader find the library from a drop-in folder alone. In `beside`,
# libglpk.so is a linker script, which dlopen would refuse; glibc searches glibc-hwcaps before it.
install: all
	install -D -m 755 build/libglpk-graph.so "$(LIB)/libglpk-graph.so.$(VERSION)"
	ln -sf libglpk-graph.so.$(VERSION) "$(LIB)/$(SONAME)"
	ln -sf $(SONAME) "$(LIB)/libglpk-graph.so"
	install -m 644 build/libglpk-graph.a "$(LIB)"
	install -D -m 644 include/glpk.h "$(INCLUDE)/glpk-graph/glpk.h"
	install -m 644 include/glpk-graph.h "$(INCLUDE)"
	$(call install_filled,glpk-graph.pc,$(LIB)/pkgconfig/glpk-graph.pc)
	$(call install_filled,glpk-graph-beside.pc,$(LIB)/pkgconfig/glpk-graph-beside.pc)
	$(call install_filled,glpk-graph-config.cmake,$(LIB)/cmake/glpk-graph/glpk-graph-config.cmake)
	$(call install_filled,glpk-graph-config-version.cmake,$(LIB)/cmake/glpk-graph/glpk-graph-config-version.cmake)
	install -d "$(ALONE)"
	install -D -m 755 $(BOTH) "$(BESIDE)/glibc-hwcaps/x86-64-v2/libglpk.so"
	for folder in "$(ALONE)" "$(BESIDE)"; do \
	    ln -sf ../../$(SONAME) ../../libglpk-graph.a "$$folder" && ln -sf libglpk-graph.a "$$folder/libglpk.a" || exit; \
	done
	ln -sf $(SONAME) "$(ALONE)/libglpk.so"
	$(call install_filled,libglpk-beside.so,$(BESIDE)/libglpk.so)
	$(call install_filled,libglpk-fallback.so,$(BESIDE)/libglpk-fallback.so)
	ln -sf libglpk.a "$(BESIDE)/libglpk-fallback.a"
	install -D -m 644 -t "$(DOC)" LICENSE-APACHE LICENSE-MIT
ifeq ($(ONLY_LIBRARY),)
	install -D -m 755 build/glpk-graph "$(BIN)/glpk-graph"
	$(call install_filled,glpk-graph.1,$(MAN)/glpk-graph.1)
else
	@echo "The command is not installed; for that, give PREFIX too."
endif

uninstall:
	rm -f $(if $(ONLY_LIBRARY),,"$(BIN)/glpk-graph" "$(MAN)/glpk-graph.1") "$(LIB)/$(SONAME)" "$(LIB)/$(SONAME)".* \
	    "$(LIB)/libglpk-graph.so" "$(LIB)/libglpk-graph.a" "$(INCLUDE)/glpk-graph.h" \
	    "$(LIB)/pkgconfig/glpk-graph.pc" "$(LIB)/pkgconfig/glpk-graph-beside.pc" \
	    "$(DOC)/LICENSE-APACHE" "$(DOC)/LICENSE-MIT"
	rm -rf "$(ALONE)" "$(BESIDE)" "$(LIB)/cmake/glpk-graph" "$(INCLUDE)/glpk-graph"
	test ! -d "$(DOC)" || rmdir --ignore-fail-on-non-empty "$(DOC)"
	test ! -d "$(LIB)/glpk-graph" || rmdir --ignore-fail-on-non-empty "$(LIB)/glpk-graph"

# The installed tree, to unpack anywhere on a machine without Rust.
BINDIST = libglpk-graph-$(VERSION)-linux-$(shell uname -m)
bindist: all
	rm -rf build/$(BINDIST)
	$(MAKE) install DESTDIR=build/$(BINDIST) PREFIX=/ BINDIR=/bin LIBDIR=/lib INCLUDEDIR=/include MANDIR=/share/man \
	    DOCDIR=/share/doc/libglpk-graph
	install -D -m 644 -t build/$(BINDIST)/share/doc/libglpk-graph README.md CHANGELOG.md
	cp -r docs examples build/$(BINDIST)/share/doc/libglpk-graph
	tar -czf build/$(BINDIST).tar.gz --sort=name --owner=0 --group=0 -C build $(BINDIST)
	rm -rf build/$(BINDIST)

# By name rather than from git, so that an unpacked archive can make one too.
DIST := libglpk-graph-$(VERSION)
dist:
	@mkdir -p build
	tar -czf build/$(DIST).tar.gz --transform 's|^|$(DIST)/|' --sort=name --owner=0 --group=0 \
	    --exclude=__pycache__ --exclude=fuzz/target --exclude=fuzz/corpus --exclude=fuzz/artifacts \
	    .ci .gitignore CHANGELOG.md Cargo.toml Cargo.lock LICENSE-APACHE LICENSE-MIT Makefile README.md build.rs \
	    cbindgen.toml rustfmt.toml benches docs examples fuzz include packaging src tests tests-c

clean:
	rm -rf build target
