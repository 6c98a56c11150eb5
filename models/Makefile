# The recipe of the built-in models. scripts/train-model runs it in the folder that keeps its files, and
# scripts/data/README.md says what each program makes.

SHELL := bash
.SHELLFLAGS := -euo pipefail -c
MAKEFLAGS += --no-builtin-rules
.DELETE_ON_ERROR:
.SECONDARY:

ROOT := $(abspath $(dir $(lastword $(MAKEFILE_LIST)))..)
export PATH := $(ROOT)/scripts:$(ROOT)/scripts/data:$(PATH)
vpath %.gz $(CORPORA) $(CORPORA)/text/ja $(CORPORA)/text/en
vpath %.xz $(ROOT)/labels
programs = $(addprefix $(ROOT)/scripts/data/,$1)
MECAB := $(ROOT)/scripts/tokenize

# How many times a parser learns each kind of tree, for once of the teacher's.
EVERYDAY_TIMES := 4
JUMAN_GOLD_TIMES := 6
WIDE_TIMES := 3
NARROW_TIMES := 2
TEXT_GOLD_TIMES := 2
TEXT_OWN_TIMES := 4
UD_GOLD_TIMES := 5
UD_EVERYDAY_TIMES := 2
NAMED_GOLD_TIMES := 2
EWT_TIMES := 3
GUM_TIMES := 2
LEMMA_EWT_TIMES := 8
UNER_TIMES := 4

# The mean of several runs is better than any one, and no larger.
SEEDS := 1 2 3 4
SPLICED_SENTENCES := 200000
RERANKING_FOLDS := 3
NETWORK_EPOCHS := 6

# With SAMPLE, only so many sentences of each corpus are learned, which shows that the recipe works.
ifdef SAMPLE
SEEDS := 1 2
SPLICED_SENTENCES := $(SAMPLE)
RERANKING_FOLDS := 2
NETWORK_EPOCHS := 1
export KAKARI_FOLDS := 2
export KAKARI_LEAST_FOUND := 0
FEW_LINES := | awk 'NR <= 5 * $(SAMPLE)'
FEWER_LINES := | awk 'NR <= $(SAMPLE) / 10'
FEW_TREES := | awk 'count < $(SAMPLE); /^(EOS)?$$/ { count++ }'
endif

# A file gets its name only once it is whole, so a build that was killed goes on.
SAVE = > $@.part && mv $@.part $@
times = $(foreach _,$(shell seq $($1)),$2)

# `$(call setting,NAME)` is a file that changes with that variable, and so makes what uses it again.
setting = $(shell mkdir -p settings; cmp -s settings/$1 - <<< '$($1)' || cat > settings/$1 <<< '$($1)')settings/$1
settings = $(foreach name,$1,$(call setting,$(name)))
# The commands hold the models, so it is their source and not they that every file depends on.
SOURCE := $(shell cd $(ROOT) && find src -type f | LC_ALL=C sort | xargs cat | cksum)
.EXTRA_PREREQS := $(call settings,SOURCE SAMPLE) $(ROOT)/scripts/jackknife

JAPANESE := ja-text ja-juman ja-ipadic ja-unidic ja-ud arguments-japanese entities-japanese
ENGLISH := en en-ewt entities-english
.PHONY: all $(JAPANESE) $(ENGLISH)
all: $(JAPANESE) $(ENGLISH)
$(JAPANESE) $(ENGLISH): %: %.model
ja-text: normal-forms.tsv

%.txt: %.txt.gz
	gzip -dc $< $(FEW_LINES) $(SAVE)
%.knp: %.knp.gz
	gzip -dc $< $(FEW_TREES) $(SAVE)
%.conllu: %.conllu.gz
	gzip -dc $< $(FEW_TREES) $(SAVE)
%.list: %.xz
	xz -dc $< $(FEW_LINES) $(SAVE)

include $(addprefix $(ROOT)/models/recipe/,japanese.mk universal.mk arguments.mk entities.mk english.mk)
