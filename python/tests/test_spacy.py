import io
import json
import pickle
import subprocess
import sys
from pathlib import Path

import kakari
import pytest

spacy = pytest.importorskip("spacy")

ENGLISH = "  Maria didn’t sell her old tractor to a neighbour.\n\nShe moved to  Paris in May. "
JAPANESE = "姉は赤い傘を 3本買わなかった。\r\n\n私は京都へ行った。"


@pytest.fixture(
    scope="module",
    params=[("en", "en_core_web_sm", ENGLISH), ("ja", "ja_ginza", JAPANESE)],
    ids=["en", "ja"],
)
def pair(request):
    name, peer, text = request.param
    pytest.importorskip(peer)
    return kakari.spacy.load(name), spacy.load(peer), text


def script(nlp, text):
    """What people's scripts ask of a pipeline."""
    nlp.add_pipe("entity_ruler", before="ner").add_patterns(
        [{"label": "OWN", "pattern": "京都"}, {"label": "OWN", "pattern": "Paris"}]
    )
    ((doc, context),) = nlp.pipe(
        [(text, {"id": 7})], as_tuples=True, batch_size=8, disable=["textcat"]
    )
    nlp.remove_pipe("entity_ruler")
    with nlp.select_pipes(disable=["ner"]):
        assert not nlp(text).ents
    word = next(token for token in doc if token.lemma_ in ("sell", "買う"))
    own = next(entity for entity in doc.ents if entity.label_ == "OWN")
    exact = [
        *[
            doc.text,
            doc.lang_,
            context,
            text[own.start_char : own.end_char],
            word.norm_,
            word.pos_,
            word.tag_,
        ],
        *[
            word.dep_,
            word.morph.get("Reading"),
            word.morph.get("Inflection"),
            word.morph.get("VerbForm"),
        ],
        [token.text for token in doc if token.is_stop],
        [token.text for token in doc if token.is_space],
    ]
    return exact, [
        list(doc.sents),
        list(doc.noun_chunks),
        list(doc.ents),
        list(word.children),
        [word.morph],
    ]


def test_one_script_runs_on_both(pair):
    ours, theirs, text = pair
    (exact, lists), (expected, their_lists) = script(ours, text), script(theirs, text)
    assert isinstance(ours, spacy.Language) and exact == expected
    assert [type(own[0]) for own in lists] == [type(own[0]) for own in their_lists]


def test_the_bunsetsu_are_as_ginzas():
    ginza, text = pytest.importorskip("ginza"), "姉は赤い傘を買った。私は京都大学へ行く。"
    ours, theirs = kakari.spacy.load("ja")(text), spacy.load("ja_ginza")(text)

    def found(module, doc):
        last = list(doc.sents)[-1]
        spans = [
            *module.bunsetu_spans(doc),
            *module.bunsetu_phrase_spans(last),
            module.bunsetu_span(doc[4]),
        ]
        return [(own.text, own.label_) for own in spans], [
            own.text for own in module.bunsetu_head_tokens(doc[:7])
        ]

    assert found(kakari.spacy, ours) == found(ginza, theirs) == found(ginza, ours)


@pytest.mark.parametrize(
    ("model", "text", "chunks"),
    [
        (
            None,
            "The farmer sold his old tractor to a neighbour.",
            ["The farmer", "his old tractor", "a neighbour"],
        ),
        (None, "“Yes,” said Maria Lopez.", ["Maria Lopez"]),
        ("ja-ud", "姉は赤い傘を買った。", ["姉", "赤い傘"]),
        (None, "母が駅前の店で買ったパンを食べた。", ["母", "駅前の店", "パン"]),
    ],
)
def test_a_doc_has_its_language_and_noun_chunks(model, text, chunks):
    (trees,) = kakari.Parser(model).pipe([text])
    doc = trees.to_spacy()
    assert [chunk.text for chunk in doc.noun_chunks] == chunks
    assert (
        doc.lang_ == ("en" if "a" in text else "ja")
        and doc.vocab["the" if "a" in text else "は"].is_stop
    )


@pytest.mark.parametrize("name", ["en", "ja", "ja-text"])
@pytest.mark.parametrize(
    "text",
    [ENGLISH, JAPANESE, "", " ", "\n \n", "\ufeff雨\u200b\tだ\u3000。", "a\u00a0b\u00ad \r\n"],
)
def test_a_doc_spells_its_text_in_whole_trees(name, text):
    doc = kakari.spacy.load(name)(text)
    assert doc.text == text == "".join(own.text_with_ws for own in doc.sents)
    assert all(sum(word.dep_ == "ROOT" for word in own) == 1 for own in doc.sents)


def test_a_pipeline_is_pickled_and_spread_over_processes():
    nlp = kakari.spacy.load("ja", user_words=["月見沢,地名,つきみざわ"])
    nlp.add_pipe("entity_ruler").add_patterns([{"label": "OWN", "pattern": "傘"}])
    texts = ["月見沢で傘を買った。", JAPANESE] * 3
    expected = [doc.to_json() for doc in map(nlp, texts)]
    assert expected[0]["tokens"][0]["morph"] == "Reading=ツキミザワ"
    docs = list(pickle.loads(pickle.dumps(nlp)).pipe(texts, n_process=2, batch_size=2))
    assert [doc.to_json() for doc in docs] == expected
    assert [own.text for own in kakari.spacy.bunsetu_spans(docs[0])] == [
        "月見沢で",
        "傘を",
        "買った。",
    ]


def test_bad_text_raises_what_the_parser_raises():
    nlp = kakari.spacy.load("en")
    with pytest.raises(kakari.ParseError, match="<text 1>"):
        list(nlp.pipe(["Fine.", "Not\0 fine."], n_process=2))
    with pytest.raises(TypeError):
        nlp(None)


def test_japanese_needs_no_sudachi():
    # spaCy imports every plug-in that is installed, and GiNZA is one that does need Sudachi.
    script = """
import importlib.metadata as metadata, sys
found = metadata.EntryPoints(p for d in metadata.distributions() for p in d.entry_points if "ginza" not in p.value)
metadata.entry_points = lambda **which: found.select(**which)
sys.modules["sudachipy"] = None
import kakari.spacy
assert len(kakari.spacy.load("ja")("雨だ。")) == 3
"""
    subprocess.run([sys.executable, "-c", script], check=True)


def test_tokens_have_universal_tags_and_readings():
    for model in [None, "ja-ud"]:
        token = kakari.Parser(model).parse("猫が鳴く。")[0].tokens[0]
        assert (token.upos, token.xpos[:7]) == ("NOUN", "名詞-普通名詞") and token.reading in (
            "ねこ",
            "ネコ",
        )


def test_a_model_learns_another_pipelines_trees_and_entities(pair, tmp_path):
    """The recipe of the manual."""
    _, teacher, text = pair
    text = " ".join(text.split()) if teacher.lang == "en" else "".join(text.split())
    (tmp_path / "text").write_text(f"{text}\n" * 30)
    name, start = {"en": ("en_core_web_sm", "en --scorer network"), "ja": ("ja_ginza", "ja-ud")}[
        teacher.lang
    ]
    recipe = f"""{sys.executable} {Path(__file__).with_name("teach.py")} {name} text > trees
        train-stream --task all --init {start} trees > model
        comp-parse -m model text | dep-eval --json trees"""
    done = subprocess.run(["bash", "-ec", recipe], cwd=tmp_path, check=True, stdout=subprocess.PIPE)
    assert json.loads(done.stdout)["las"]["f"] > 90
    pupil, original = kakari.spacy.load(tmp_path / "model")(text), teacher(text)
    assert {word.dep_ for word in pupil} <= {word.dep_ for word in original} | {"dep"}
    assert [own.label_ for own in pupil.ents] == [own.label_ for own in original.ents]
    written = io.StringIO()
    kakari.spacy.write_conllu(pupil, written)
    assert written.getvalue().count("\t0\troot\t") == len(list(pupil.sents)) == 2
