# The arguments of Japanese predicates. One model serves raw text and each of MeCab's dictionaries.

ARGUED := corpus juman ipadic unidic
FRAME_REQUEST := pattern { V [pos=動詞|形容詞, !voice]|[voice=potential]; V -> X; X [particle=が|は|を|に] }

verb-frames.list: ja-text.model $(CHAT_AND_PROSE:=.txt) $(call programs,list-verb-frames)
	dep-grep -m $< --from text --on-error skip '$(FRAME_REQUEST)' --print V.lemma,X.particle,X.lemma $(filter %.txt,$^) | \
	  list-verb-frames $(SAVE)
gold-arguments.jsonl: train.knp
	dep-convert --cases --keys text,tokens,units $< $(SAVE)

# It learns on the trees of parsers that have not seen them, so that it meets their mistakes.
corpus.argued: train.knp
juman.argued: juman.plain
ipadic.argued: ipadic.narrow
unidic.argued: unidic.narrow
$(ARGUED:=.argued): gold-arguments.jsonl $(call programs,carry-arguments)
	KAKARI_FOLDS=$(RERANKING_FOLDS) jackknife '--epochs 3' 'featurize --rechunk | comp-parse --to jsonl' \
	  $(filter %.knp %.plain %.narrow,$^) | carry-arguments gold-arguments.jsonl $(SAVE)

arguments-japanese.model: train.knp $(ARGUED:=.argued) verb-frames.list
	train-stream --task arguments --lang ja --epochs 2 --weight-bits 7 $(filter-out %.list,$^) --lexicon verb-frames.list $(SAVE)
