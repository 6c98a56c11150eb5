# ja-ud. Its treebank is small and formal. So MeCab teaches the words of chat, and trees of bunsetsu
# teach more links.

MECAB_WORDS := $(call programs,mecab-words treebanks.py) $(DICTIONARIES)
UD_WORDS := ud-gold ud-informal unidic.csv $(call programs,learn-ud-words)
GUIDED := corpora everyday casual realpersonachat jaquad

ud-gold: ja-gsd-ne-train.conllu $(MECAB_WORDS)
	mecab-words $< --own $(SAVE)
ud-informal: ja-gsd-ne-train.conllu realpersonachat.txt tanaka.txt $(MECAB_WORDS)
	cat $(filter %.txt,$^) | awk 'NR % 10 == 0' | mecab-words $< $(SAVE)
unidic.csv: word-counts.list $(call programs,unidic-lexicon) $(DICTIONARIES)
	unidic-lexicon < $< $(FEW_LINES) $(SAVE)

ud-words.model: $(UD_WORDS)
	learn-ud-words $< $(SAVE)
ud-own: $(UD_WORDS)
	KAKARI_TRAINER=learn-ud-words jackknife '' 'dep-convert > $@.fold; sed -n "s/^# text = //p" $@.fold | \
	  kakari tokenize --sentences line | align --entities --tokens - $@.fold' $< $(SAVE)
ud-first.model: ud-words.model ud-gold ud-own
	train-stream --epochs 6 --init $^ $(SAVE)

# The first model's parse, corrected by the trees of bunsetsu.
%.guided: %.trees ud-first.model $(call programs,guide-words treebanks.py) $(LATTICES)
	dep-convert --to mecab $< | dep-convert --to text | \
	  comp-parse -m ud-first.model --from text --lang ja --sentences line | \
	  guide-words $< | comp-parse -m ud-first.model --keep-links $(SAVE)
ud-second.model: ud-words.model ud-gold ud-own $(GUIDED:=.guided) $(call settings,UD_GOLD_TIMES UD_EVERYDAY_TIMES)
	train-stream --epochs 2 --init $< $(call times,UD_GOLD_TIMES,ud-gold) $(call times,UD_GOLD_TIMES,ud-own) \
	  corpora.guided $(call times,UD_EVERYDAY_TIMES,everyday.guided) {casual,realpersonachat,jaquad}.guided $(SAVE)
ud-third.model: ud-second.model ud-gold ud-own everyday.guided
	train-stream --epochs 2 -C 0.5 --init $^ $(SAVE)
ud-named.model: ud-third.model ud-gold ud-own names.list word-clusters.list
	train-stream --lang ja --task entities --epochs 6 --weight-bits 6 --init $< ud-gold ud-own \
	  --lexicon $(filter %.list,$^) $(SAVE)
ja-ud.model: ud-named.model $(CHAT_AND_PROSE:=.txt)
	comp-parse -m $< --from text --lang ja $(filter %.txt,$^) | train-stream --task screens --init $< $(SAVE)
