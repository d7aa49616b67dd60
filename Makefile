EXTENSION = caa
EXTVERSION = 0.1.0

MODULE_big = caa
OBJS = $(patsubst %.c,%.o,$(sort $(wildcard src/*/*.c)))
DATA_built = sql/extension/caa--$(EXTVERSION).sql

# No contraction into fused multiply-adds: a replay must give the same bits on every processor.
PG_CPPFLAGS = -Iinclude -DCAA_VERSION='"$(EXTVERSION)"'
PG_CFLAGS = -std=gnu11 -O3 -ffp-contract=off -fno-math-errno -pthread
SHLIB_LINK = -pthread -lm

# Bitcode is of no use to the JIT here, and building it would need clang.
override with_llvm = no

PG_CONFIG ?= pg_config
PGXS := $(shell $(PG_CONFIG) --pgxs)
include $(PGXS)

$(DATA_built): $(sort $(wildcard sql/extension/[0-9]*.sql))
	cat $^ > $@
