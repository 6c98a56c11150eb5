# The parsers of bunsetsu, and the tokeniser for raw text.

GOLD := wac-train.knp kwdlc-train.knp knb-train.knp
CHAT_AND_PROSE := tanaka realpersonachat jaquad
TAUGHT := $(CHAT_AND_PROSE) casual everyday
LATTICES := $(call programs,lattices.py)
DICTIONARIES := $(call programs,dictionaries.py juman-lexicon)
CARRY := $(call programs,carry-trees) $(MECAB)

train.knp: $(GOLD)
	cat $(GOLD) $(SAVE)
corpora.trees: train.knp
	dep-convert --cases --to cabocha $< $(SAVE)

# Model-labelled trees, in which each bunsetsu is one token.
$(CHAT_AND_PROSE:=.trees): %.trees: %.txt trees-%.xz $(call programs,kept-trees join-negations) $(LATTICES)
	kept-trees unpack $(word 2,$^) < $< | join-negations $(SAVE)
spliced.trees: corpora.trees trees-spliced.xz $(call programs,splice-sentences kept-trees join-negations) $(call setting,SPLICED_SENTENCES) $(LATTICES)
	splice-sentences $(SPLICED_SENTENCES) < $< | kept-trees unpack --tokens $(word 2,$^) | join-negations $(SAVE)
everyday.trees: $(wildcard $(ROOT)/treebank/train/*.txt) $(call programs,vary-treebank everyday-trees)
	vary-treebank $(filter %.txt,$^) | everyday-trees /dev/stdin $(FEW_TREES) $(SAVE)
casual.trees: juman-tanaka.carried $(call programs,drop-particles) $(LATTICES)
	drop-particles 0.3 < $< $(SAVE)
even.trees odd.trees: %.trees: spliced.trees
	awk -v parity=$(if $(filter odd,$*),1,0) 'count % 2 == parity; $$0 == "EOS" { count++ }' $< $(SAVE)

# The same trees on each model's tokens.
juman-%.carried: %.trees $(CARRY)
	carry-trees $< plain $(MECAB) juman $(SAVE)
ipadic-%.carried: %.trees $(CARRY)
	carry-trees $< $(if $(filter spliced,$*),narrow,plain) $(MECAB) ipadic $(SAVE)
unidic-%.carried: %.trees $(CARRY)
	carry-trees $< $(if $(filter spliced,$*),narrow,plain) $(MECAB) unidic $(SAVE)
text-%.carried: %.trees tokenizer.model $(CARRY)
	carry-trees $< plain kakari tokenize --sentences line -m tokenizer.model $(SAVE)

# The corpora write digits in different widths and also chunk dates differently. IPADIC and UniDic
# tokenise each width differently, so they learn all the text in both, lest width decide.
%.plain: train.knp $(CARRY)
	carry-trees $< plain $(MECAB) $* $(SAVE)
%.wide: train.knp $(CARRY)
	carry-trees $< wide $(MECAB) $* $(SAVE)
%.narrow: train.knp $(CARRY)
	carry-trees $< narrow $(MECAB) $* $(SAVE)
unidic.written: train.knp $(CARRY) $(call programs,unidic-as-written)
	carry-trees $< narrow unidic-as-written $(SAVE)

more-words.csv: word-counts.list $(call programs,more-words) $(DICTIONARIES)
	more-words < $< $(FEW_LINES) $(SAVE)
normal-forms.tsv: more-words.csv $(call programs,list-normal-forms) $(DICTIONARIES)
	list-normal-forms $< $(SAVE)

TOKENIZER := $(GOLD) more-words.csv $(LATTICES) $(DICTIONARIES) \
  $(call programs,learn-japanese-tokens informal-tokens final-ka spell-in-kana drop-particles)
tokenizer.model: $(TOKENIZER)
	learn-japanese-tokens $(GOLD) $(SAVE)
# The corpora as a tokeniser that has not seen them divides them.
own-tokens.trees: $(TOKENIZER) $(CARRY)
	KAKARI_TRAINER=learn-japanese-tokens jackknife '' \
	  'cat > $@.fold; carry-trees --entities $@.fold plain kakari tokenize --sentences line' $(GOLD) $(SAVE)

taught = $(TAUGHT:%=$1-%.carried) $(call setting,EVERYDAY_TIMES)
# Takes a model's name, and the trees that it learns besides the teacher's.
learn = train-stream --epochs 3 $2 $(patsubst %,$1-%.carried,$(CHAT_AND_PROSE) casual) \
  $(call times,EVERYDAY_TIMES,$1-everyday.carried) $(SAVE)

# One model serves the corpora's own tokens, Juman++'s and MeCab's, which tags them a little apart.
juman.parser: train.knp juman.plain even.trees juman-odd.carried $(call taught,juman) $(call setting,JUMAN_GOLD_TIMES)
	$(call learn,juman,$(call times,JUMAN_GOLD_TIMES,train.knp) juman.plain even.trees juman-odd.carried)
both_widths = $(call times,WIDE_TIMES,$1.wide) $(call times,NARROW_TIMES,$1.narrow) $2 $1-spliced.carried
ipadic.parser: $(call both_widths,ipadic) $(call taught,ipadic) $(call settings,WIDE_TIMES NARROW_TIMES)
	$(call learn,ipadic,$(call both_widths,ipadic,ipadic.narrow))
unidic.parser: $(call both_widths,unidic,unidic.written) $(call taught,unidic) $(call settings,WIDE_TIMES NARROW_TIMES)
	$(call learn,unidic,$(call both_widths,unidic,unidic.written))
text.parser: tokenizer.model train.knp own-tokens.trees spliced.trees $(call taught,text) $(call settings,TEXT_GOLD_TIMES TEXT_OWN_TIMES)
	$(call learn,text,--init $< $(call times,TEXT_GOLD_TIMES,train.knp) $(call times,TEXT_OWN_TIMES,own-tokens.trees) spliced.trees)

juman.lists: train.knp juman-everyday.carried
ipadic.lists: ipadic.narrow ipadic-everyday.carried
unidic.lists: unidic.narrow unidic-everyday.carried
text.lists: own-tokens.trees text-everyday.carried
juman.lists ipadic.lists unidic.lists text.lists:
	KAKARI_FOLDS=$(RERANKING_FOLDS) jackknife '--epochs 6' 'comp-parse --nbest 8' $^ $(SAVE)

ja-text.model ja-juman.model: BITS := 7
ja-ipadic.model ja-unidic.model: BITS := 6
ja-text.model ja-juman.model ja-ipadic.model ja-unidic.model: ja-%.model: %.parser %.lists
	train-stream --lang ja --task rerank --init $< --max-subtrees 20000 --weight-bits $(BITS) $*.lists $(SAVE)
