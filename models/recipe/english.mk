# The English network, the linear model, and the entities.

ROWS := $(call programs,treebanks.py)
WORDNET := $(call programs,wordnet.py)
SOURCES := $(patsubst $(ROOT)/labels/words-%.xz,%,$(sort $(wildcard $(ROOT)/labels/words-*.xz)))
ENGLISH_LISTS := wordnet.list english-clusters.list
TREEBANKS := ewt-train.conllu gum-train.conllu
BY_PEOPLE := $(call times,EWT_TIMES,ewt-train.conllu) $(call times,GUM_TIMES,gum-train.conllu)
BY_PEOPLE_INPUTS := $(TREEBANKS) $(call settings,EWT_TIMES GUM_TIMES)
LEARN := train-stream --lang en

wordnet.list: $(call programs,wordnet-lexicon) $(WORDNET)
	wordnet-lexicon $(SAVE)
printed.conllu: ewt-train.conllu.gz $(call programs,printed-english) $(ROWS)
	gzip -dc $< | printed-english $(FEW_TREES) $(SAVE)

$(SOURCES:=.taught): %.taught: %.txt.gz words-%.xz $(call programs,kept-words mend-lemmas) $(ROWS) $(WORDNET)
	gzip -dc $< $(FEWER_LINES) | kept-words unpack $(word 2,$^) | mend-lemmas $(SAVE)
# No parser learns every 25th sentence, so the rerankers can learn from its mistakes on those.
taught.conllu held-out.conllu: %.conllu: $(SOURCES:=.taught)
	awk '(count % 25 == 0) == $(if $(filter taught,$*),0,1); !NF { count++ }' $^ $(SAVE)
varied.conllu: taught.conllu $(call programs,vary-english) $(ROWS)
	vary-english < $< $(SAVE)

# Takes the most subtrees, and the command that lists the analyses.
add_reranker = $2 -m $< held-out.conllu | train-stream --task rerank --max-subtrees $1 --init $<

en.network: varied.conllu $(BY_PEOPLE_INPUTS) $(ENGLISH_LISTS) $(call setting,NETWORK_EPOCHS)
	$(LEARN) --scorer network --epochs $(NETWORK_EPOCHS) --checkpoint $@.checkpoint $< $(BY_PEOPLE) \
	  --lexicon $(ENGLISH_LISTS) $(SAVE)
en.tags-reranked: en.network held-out.conllu
	$(call add_reranker,6000,seq-tag --nbest 8) $(SAVE)
en.model: en.tags-reranked held-out.conllu
	$(call add_reranker,10000,comp-parse --nbest 8) --weight-bits 6 $(SAVE)

english-tags.model: varied.conllu $(BY_PEOPLE_INPUTS) $(ENGLISH_LISTS)
	$(LEARN) --task pos --epochs 2 $< $(BY_PEOPLE) --lexicon $(ENGLISH_LISTS) $(SAVE)
irregular.conllu: ewt-train.conllu taught.conllu $(call programs,irregular-english) $(ROWS) $(WORDNET)
	cat $(filter %.conllu,$^) | irregular-english $(FEW_TREES) $(SAVE)
# The two treebanks differ most in their FEATS, and EWT's are to prevail.
english-lemmas.model: english-tags.model taught.conllu irregular.conllu ewt-train.conllu $(call setting,LEMMA_EWT_TIMES)
	$(LEARN) --task morphology --epochs 2 --init $< $(call times,LEMMA_EWT_TIMES,ewt-train.conllu) \
	  taught.conllu irregular.conllu $(SAVE)
english-words.model: english-lemmas.model ewt-train.conllu printed.conllu
	$(LEARN) --task tokenize --epochs 18 --init $^ $(SAVE)
own-tags.conllu: english-words.model varied.conllu
	seq-tag --morphology -m $^ $(SAVE)
ewt.parser: english-words.model own-tags.conllu $(BY_PEOPLE_INPUTS)
	$(LEARN) --epochs 2 --init $< $(BY_PEOPLE) own-tags.conllu $(SAVE)
ewt.tags-reranked: ewt.parser held-out.conllu
	$(call add_reranker,12000,seq-tag --nbest 10) $(SAVE)
en-ewt.model: ewt.tags-reranked held-out.conllu
	$(call add_reranker,22000,comp-parse --nbest 8) --weight-bits 7 $(SAVE)

# Users' rows may have no tags, so every tenth sentence loses them.
RETAG := seq-tag -m en.network | awk -F '\t' -v OFS='\t' '!NF { count++ } NF && count % 10 == 0 { $$4 = $$5 = "_" } 1'
LEARN_ENGLISH_NAMES := $(LEARN) --task entities -C 0.6

taught.named: varied.conllu en.network
	< $< $(RETAG) $(SAVE)
uner.named: uner-ewt-train.iob2.gz en.network $(call programs,uner-rows english_names.py) $(ROWS)
	gzip -dc $< $(FEW_TREES) | uner-rows | $(RETAG) $(SAVE)
english-names.list: taught.conllu $(call programs,list-english-names) $(DICTIONARIES) $(WORDNET)
	list-english-names < $< $(FEW_LINES) $(SAVE)
entities-english.model: taught.named uner.named $(ENGLISH_LISTS) english-names.list $(call setting,UNER_TIMES)
	$(LEARN_ENGLISH_NAMES) --epochs 2 --weight-bits 5 $< $(call times,UNER_TIMES,uner.named) \
	  --lexicon $(filter %.list,$^) $(SAVE)
