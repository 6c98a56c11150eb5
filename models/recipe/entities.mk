# Japanese entities. One model serves raw text and each of MeCab's dictionaries.

NAME_LISTS := names.list word-clusters.list
LEARN_NAMES := train-stream --task entities -C 0.6 --lexicon $(NAME_LISTS) --epochs 3

names.list: $(call programs,list-names) $(DICTIONARIES)
	list-names $(FEW_LINES) $(SAVE)

# KNB marks no entities, so it would teach that its names are none.
marked.knp: wac-train.knp kwdlc-train.knp
	cat $^ $(SAVE)
own-tokens.named: own-tokens.trees knb-train.knp
	dep-convert --to mecab knb-train.knp | dep-convert --to text | \
	  awk -F '\t' 'NR == FNR { blog[$$0]; next } { lines = lines $$0 "\n" } NF > 1 { text = text $$1 } \
	    $$0 == "EOS" { if (!(text in blog)) printf "%s", lines; lines = text = "" }' - $< $(SAVE)

first-names.model: tokenizer.model marked.knp own-tokens.named $(NAME_LISTS)
	$(LEARN_NAMES) --weight-bits 5 --init $< marked.knp own-tokens.named $(SAVE)
others.named: first-names.model ja-gsd-ne-train.conllu.gz stockmark-ner.json.gz $(call programs,other-names)
	KAKARI_MODEL=$< other-names $(filter %.gz,$^) $(FEW_TREES) $(SAVE)
juman.named: marked.knp others.named tokenizer.model $(CARRY)
	{ carry-trees --entities marked.knp narrow $(MECAB) juman; \
	  carry-trees --entities others.named plain kakari tokenize --sentences line -m tokenizer.model; } $(SAVE)
ipadic.named unidic.named: %.named: marked.knp others.named $(CARRY)
	{ for width in wide narrow; do carry-trees --entities marked.knp $$width $(MECAB) $*; done; \
	  carry-trees --entities others.named plain $(MECAB) $*; } $(SAVE)

japanese-names-%.model: marked.knp own-tokens.named juman.named ipadic.named unidic.named $(NAME_LISTS) $(call setting,NAMED_GOLD_TIMES)
	$(LEARN_NAMES) --lang ja --seed $* $(call times,NAMED_GOLD_TIMES,marked.knp) \
	  $(call times,NAMED_GOLD_TIMES,own-tokens.named) {juman,ipadic,unidic}.named $(SAVE)
entities-japanese.model: $(SEEDS:%=japanese-names-%.model) $(call setting,SEEDS)
	train-stream --weight-bits 6 --average $(filter %.model,$^) $(SAVE)
