# The English parser, and its entities.

ROWS := $(call programs,treebanks.py)
ENGLISH_LISTS := wordnet.list english-clusters.list
PATTERNS := drills.conllu printed.conllu
TAGGER := ewt-train.conllu $(PATTERNS) $(ENGLISH_LISTS) $(call programs,learn-english-tags)

wordnet.list: $(call programs,wordnet-lexicon)
	wordnet-lexicon $(SAVE)
drills.conllu: wordnet.list $(call programs,english-drills) $(ROWS)
	english-drills < $< $(FEW_TREES) $(SAVE)
printed.conllu: ewt-train.conllu.gz $(call programs,printed-english) $(ROWS)
	gzip -dc $< | printed-english $(FEW_TREES) $(SAVE)

english-tags.model: $(TAGGER)
	learn-english-tags $< $(SAVE)
english-words.model: english-tags.model ewt-train.conllu $(PATTERNS)
	train-stream --lang en --task tokenize --epochs 18 --init $^ $(SAVE)
own-tags.conllu: $(TAGGER)
	KAKARI_TRAINER=learn-english-tags jackknife '' 'seq-tag --morphology | dep-convert' $< $(SAVE)
ewt-%.model: english-words.model ewt-train.conllu own-tags.conllu $(PATTERNS) $(call setting,EWT_GOLD_TIMES)
	train-stream --seed $* --epochs 12 --init $< $(call times,EWT_GOLD_TIMES,ewt-train.conllu) own-tags.conllu $(PATTERNS) $(SAVE)
ewt.parser: $(SEEDS:%=ewt-%.model) $(call setting,SEEDS)
	train-stream --average $(filter %.model,$^) $(SAVE)

tags.lists: ewt-train.conllu $(ENGLISH_LISTS)
	KAKARI_FOLDS=$(RERANKING_FOLDS) jackknife '--task pos --epochs 6 --lexicon $(ENGLISH_LISTS) --' 'seq-tag --nbest 10' $< $(SAVE)
ewt.lists: tags.lists
	dep-convert $< > $@.conllu
	KAKARI_FOLDS=$(RERANKING_FOLDS) jackknife '--epochs 5' 'comp-parse --nbest 8' $@.conllu $(SAVE)
ewt.reranked: ewt.parser tags.lists
	train-stream --task rerank --max-subtrees 12000 --init $^ $(SAVE)
en-ewt.model: ewt.reranked ewt.lists
	train-stream --task rerank --max-subtrees 22000 --weight-bits 7 --init $^ $(SAVE)

NAMED_TEXT := onestop ntrex gap freshwiki sgd wiki-leads
MARK_NAMES := en-ewt.model $(call programs,mark-names english_names.py) $(ROWS)
LEARN_ENGLISH_NAMES := train-stream --lang en --task entities -C 0.6

ewt.txt: ewt-train.conllu
	sed -n 's/^# text = //p' $< $(SAVE)
$(addsuffix .named,ewt $(NAMED_TEXT)): %.named: %.txt names-%.xz $(MARK_NAMES)
	KAKARI_MODEL=en-ewt.model mark-names $(word 2,$^) < $< $(SAVE)
uner.named: uner-ewt-dev.iob2.gz $(MARK_NAMES)
	gzip -dc $< $(FEW_TREES) | KAKARI_MODEL=en-ewt.model mark-names --gold $(SAVE)
english-names.list: ewt.named $(NAMED_TEXT:=.named) $(call programs,list-english-names) $(DICTIONARIES)
	cat $(filter %.named,$^) | list-english-names $(FEW_LINES) $(SAVE)
# It learns all the text first, and then mostly the web text, whose labels follow people's most closely.
english-names.model: ewt.named $(NAMED_TEXT:=.named) wordnet.list english-names.list english-clusters.list
	$(LEARN_ENGLISH_NAMES) --epochs 2 $(filter %.named,$^) --lexicon $(filter %.list,$^) $(SAVE)
entities-english.model: english-names.model ewt.named ntrex.named onestop.named uner.named $(call setting,NAMED_GOLD_TIMES)
	$(LEARN_ENGLISH_NAMES) --epochs 3 --weight-bits 5 --init $< {ewt,ntrex,onestop}.named $(call times,NAMED_GOLD_TIMES,uner.named) $(SAVE)
