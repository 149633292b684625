# SPDX-License-Identifier: GPL-2.0-only
#
#   make [KDIR=... ARCH=... CROSS_COMPILE=...]   build the modules and overlays
#   sudo make install [OVERLAY=name,params]      install, through DKMS; takes DESTDIR and PREFIX
#   sudo make install OVERLAY=auto               the same, for the board that is found on I2C
#   sudo make uninstall [OVERLAY=name,params]    undo that, or remove one line of config.txt
#   make tool                                    build tools/tinyoledctl/tinyoledctl
#   make docs                                    update the manual's tables from the catalogue
#   make deb                                     build the Debian packages in build/deb
#   make demo [IMAGE=photo.png]                  show the drivers on simulated modules
#   make bench                                   count bytes and instructions
#   make check                                   run the quick tests
#   make test [TESTS='-k fbdev']                 run lint, KUnit and the end-to-end tests
#   make test-programs                           run Debian's programs and the manual's recipes
#   make soak, make matrix, make test-install    run the other long tests
#   make clean                                   remove what was built, and keep the cache

KDIR ?= /lib/modules/$(shell uname -r)/build
DTC ?= dtc
DEMO_DIR ?= build/demo
PREFIX ?= /usr/local
PKG_CONFIG ?= pkg-config
CFLAGS ?= -O2 -g

VERSION := $(shell sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' dkms.conf)
TOOL := tools/tinyoledctl/tinyoledctl
TOOL_TABLES := tools/tinyoledctl/catalogue.inc
TOOL_PACKAGES := freetype2 libdrm libexif libjpeg libpng stb zlib
# The names under which pkg-config knows these differ between releases.
TOOL_LIBRARIES := -lgif -lnetpbm -lm

# Debian's own interpreter, since only that one sees Debian's Python packages
PYTHON ?= /usr/bin/python3

# Debian's kernels want type information in each module, but load one without it.
WITHOUT_BTF := $(if $(shell command -v pahole),,CONFIG_DEBUG_INFO_BTF_MODULES=)

# Plain "make" must work without Python, so awk makes the overlays' sources from the catalogue.
MODULE_ENTRIES := $(wildcard catalogue/modules/*.toml)
OVERLAY_SOURCE := awk -f scripts/overlay-source.awk
OVERLAYS := $(patsubst %,dts-overlays/%.dtbo,$(shell $(OVERLAY_SOURCE) $(MODULE_ENTRIES) </dev/null))

# With -B, root leaves no cache in the checkout.
RUN_SCRIPT := PYTHONPATH=scripts $(PYTHON) -B -m

.PHONY: all modules overlays tool docs install uninstall deb demo bench check test soak \
	test-programs matrix test-install clean
.DELETE_ON_ERROR:

all: modules overlays

modules:
	@scripts/check-build-tools.sh modules "$(KDIR)" "$(CROSS_COMPILE)"
	$(MAKE) -C "$(KDIR)" M="$(CURDIR)" $(WITHOUT_BTF) modules

overlays: $(OVERLAYS)

# Three warnings are off. dtc mistakes a dormant fragment for a device without a reg,
# and it cannot see the bus or the interrupt controller that a fragment will land on.
$(OVERLAYS): dts-overlays/%.dtbo: $(MODULE_ENTRIES) $(wildcard dts-overlays/*.dtsi) \
		scripts/overlay-source.awk
	@scripts/check-build-tools.sh overlays "$(DTC)"
	$(OVERLAY_SOURCE) -v overlay=$* catalogue/modules/*.toml | \
		$(DTC) -@ -Wno-unit_address_vs_reg -Wno-interrupts_property -Wno-gpios_property \
		-i dts-overlays -I dts -O dtb -o $@ -

tool: $(TOOL)

$(TOOL): $(wildcard tools/tinyoledctl/*.[ch]) $(TOOL_TABLES) dkms.conf
	@scripts/check-build-tools.sh tool "$(PKG_CONFIG)" "$(CC)" $(TOOL_PACKAGES)
	$(CC) -Wall -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -DVERSION='"$(VERSION)"' $(CPPFLAGS) \
		$(CFLAGS) $(LDFLAGS) -o $@ $(filter %.c,$^) \
		$$($(PKG_CONFIG) --cflags --libs $(TOOL_PACKAGES)) $(TOOL_LIBRARIES)

# The directory is listed because its time changes when an entry is removed.
$(TOOL_TABLES): $(MODULE_ENTRIES) catalogue/modules $(wildcard catalogue/*.toml) \
		$(wildcard scripts/catalogue/*.py)
	@scripts/check-build-tools.sh python "$(PYTHON)"
	$(RUN_SCRIPT) catalogue c > $@

docs:
	@scripts/check-build-tools.sh python "$(PYTHON)"
	@$(RUN_SCRIPT) catalogue docs

# The installer gets these values in its environment, so that no shell interprets them.
INSTALLER := $(RUN_SCRIPT) installer
unexport OVERLAY
install uninstall: export TINYOLED_OVERLAY := $(value OVERLAY)
install uninstall: export TINYOLED_DESTDIR := $(value DESTDIR)
install uninstall: export TINYOLED_PREFIX := $(PREFIX)
# A space after OVERLAY=... turns a parameter into a variable or a target of make.
install uninstall: export TINYOLED_STRAYS := $(MAKECMDGOALS) \
	$(foreach name,$(.VARIABLES),$(if $(findstring command,$(origin $(name))),$(name)))
install:
	@scripts/check-build-tools.sh python "$(PYTHON)"
	@$(INSTALLER) check
	@[ -n "$$TINYOLED_DESTDIR" ] || scripts/install-packages.sh install
	@$(MAKE) -s --no-print-directory overlays tool
	@$(INSTALLER) install

uninstall:
	@$(INSTALLER) uninstall

# The packages are built in a copy, since dpkg writes beside the sources.
deb:
	@scripts/install-packages.sh deb
	rm -rf build/deb
	mkdir -p build/deb/tinyoled
	cp -r Kbuild Makefile README.md catalogue debian dkms.conf drivers dts-overlays scripts \
		systemd tools udev build/deb/tinyoled
	cd build/deb/tinyoled && MAKEFLAGS= dpkg-buildpackage --build=binary --no-sign
	@ls build/deb/*.deb

# A file's name may hold quotes and dollars, so neither make nor the shell gets to read it.
unexport IMAGE
demo: export TINYOLED_IMAGE := $(value IMAGE)
demo:
	@scripts/install-packages.sh demo
	@PYTHONPATH=scripts:tools:tools/testing $(PYTHON) -m demo --output="$(DEMO_DIR)" \
		$${TINYOLED_IMAGE:+--image="$$TINYOLED_IMAGE"}

bench:
	@scripts/install-packages.sh bench
	@PYTHONPATH=scripts:tools:tools/testing $(PYTHON) -m bench

check: MARKS := quick and not soak
test: MARKS := not (soak or programs or matrix or installation)
soak: MARKS := soak
test-programs: MARKS := programs
matrix: MARKS := matrix
test-install: MARKS := installation

# Debian 13's libfdt would warn at exit, after the closing count.
check test soak test-programs matrix test-install:
	@scripts/install-packages.sh $@
	@PYTHONWARNINGS='ignore:builtin type' $(PYTHON) -m pytest --numprocesses=auto \
		--maxprocesses=4 --dist=loadgroup -m '$(MARKS)' tools/testing/tests $(TESTS)

clean:
	rm -rf build $(OVERLAYS) $(TOOL) $(TOOL_TABLES) Module.symvers modules.order .*.cmd \
		.module-common.o
	find drivers -type f \( -name '*.o' -o -name '*.ko' -o -name '*.mod' -o -name '*.mod.c' \
		-o -name '.*.cmd' -o -name '.*.d' -o -name modules.order \) -delete
