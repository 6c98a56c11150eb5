import multiprocessing
import pickle
import subprocess
from concurrent.futures import ThreadPoolExecutor

import kakari
import pytest

JAPANESE = "雨が降った。山田さんは京都で本を買った。"
ENGLISH = "The dog barked. The cats didn't run."


def shell(script, text=""):
    command = ["bash", "-o", "pipefail", "-c", script]
    return subprocess.check_output(command, input=text, encoding="utf-8")


def links(tree):
    return [(unit.text, unit.head) for unit in tree.units]


def test_japanese_is_split_and_parsed():
    _, tree = kakari.Parser().parse(JAPANESE)
    assert links(tree) == [("山田さんは", 3), ("京都で", 3), ("本を", 3), ("買った。", None)]
    root = tree.units[-1]
    assert (root.children, root.label, root.case) == ((0, 1, 2), "D", None)
    verb = root.head_word
    assert (verb.lemma, verb.pos, verb.reading) == ("買う", "動詞", "かった")
    assert verb == tree.tokens[verb.index] == root.tokens[0]


def test_english_is_split_and_parsed():
    first, second = kakari.Parser().parse(ENGLISH)
    assert (first.text, first.units[1].label) == ("The dog barked.", "nsubj")
    assert [token.lemma for token in second.tokens] == ["the", "cat", "do", "not", "run", "."]
    assert (second.tokens[1].features, second.entities) == ("Number=Plur", ())


@pytest.mark.parametrize("sentences", ["split", "line", "wrapped"])
def test_offsets_index_the_python_string(sentences):
    texts = [
        "\ufeff😀𠮷田さんは\r\n\n　ｶﾞｽを止めた。 雨だ。",
        "",
        "Café 😀 isn't\n\n  open.  We left.\n",
        "\n",
        JAPANESE * 2000 if sentences != "line" else JAPANESE,
    ]
    parser = kakari.Parser(sentences=sentences)
    for text, trees in zip(texts * 3, parser.pipe(texts * 3), strict=True):
        assert [(tree, tree.start, tree.line) for tree in trees] == [
            (tree, tree.start, tree.line) for tree in parser.parse(text)
        ]
        tokens = [token for tree in trees for token in tree.tokens]
        assert "".join(text.lstrip("\ufeff").split()) == "".join(
            "".join(token.text for token in tokens).split()
        )
        for part in [*trees, *tokens, *(entity for tree in trees for entity in tree.entities)]:
            assert text[part.start : part.end] == part.text


def test_entities_are_there_when_read_and_written_only_when_asked_for():
    trees = [kakari.Parser(entities=want).parse(JAPANESE)[1] for want in [None, True, False]]
    found = [[(e.text, e.label, e.start, e.end) for e in tree.entities] for tree in trees]
    assert found == [[("山田", "PERSON", 6, 8), ("京都", "LOCATION", 11, 13)]] * 2 + [[]]
    assert ["B-PERSON" in tree.to("cabocha") for tree in trees] == [False, True, False]


@pytest.mark.parametrize("name", ["conllu", "cabocha", "knp", "jsonl", "tree"])
def test_a_tree_is_written_as_the_commands_write_it(name):
    written = "".join(tree.to(name) for tree in kakari.Parser().parse(JAPANESE))
    assert written == shell(f"featurize | sr-parse | comp-parse --to {name}", JAPANESE)


def test_cases_probabilities_and_lists():
    (tree,) = kakari.Parser(cases=True, probabilities=True).parse("弟が絵を壁に飾った。")
    assert [unit.case for unit in tree.units] == ["ガ", "ヲ", "ニ", None]
    assert all(0.5 < unit.score <= 1 for unit in tree.units[:-1])
    (tree,) = kakari.Parser(nbest=3).parse("黒い目の大きな猫を見た。")
    assert tree.nbest[0].units == tree.units != tree.nbest[1].units


def test_prose_is_never_taken_for_another_format_unless_that_is_asked_for():
    tokens = shell("tokenize", JAPANESE)
    assert [*map(links, kakari.Parser(format="detect").parse(tokens))] == [
        *map(links, kakari.Parser().parse(JAPANESE))
    ]
    assert len(kakari.Parser().parse("<p>猫,犬,鳥</p>\n<p>赤,青,黄</p>")) == 2


def test_a_parser_is_pickled_with_its_model_and_words(tmp_path):
    model, words = tmp_path / "my.model", tmp_path / "words.csv"
    words.write_bytes("推し活,サ変名詞,おしかつ\n".encode("shift_jis"))
    shell(f"comp-parse | sed 's/^\\* 0 3D/* 0 1D/' | train-stream -o {model}", JAPANESE * 20)
    parser = kakari.Parser(model=model, user_words=words)
    model.unlink()
    words.unlink()
    copy = pickle.loads(pickle.dumps(parser))
    assert copy.parse(JAPANESE)[1].units[0].head == 1
    assert copy.parse("推し活をした。")[0].tokens[0].reading == "おしかつ"


def test_trees_and_their_parts_are_pickled():
    for tree in kakari.Parser(nbest=2).parse(JAPANESE) + kakari.Parser().parse(ENGLISH):
        copy = pickle.loads(pickle.dumps(tree))
        assert (copy, copy.start, copy.to("jsonl")) == (tree, tree.start, tree.to("jsonl"))
        parts = [tree.units, tree.tokens, tree.entities, tree.nbest]
        assert pickle.loads(pickle.dumps(parts)) == parts


def test_processes_and_threads_share_a_parser():
    parser, texts = kakari.Parser(), [JAPANESE, ENGLISH] * 4
    with multiprocessing.get_context("spawn").Pool(2) as pool, ThreadPoolExecutor(4) as threads:
        assert pool.map(parser.parse, texts) == list(threads.map(parser.parse, texts))


def test_a_drawing_escapes_its_text_and_styles_only_itself():
    html = kakari.Parser().parse("<script>が動いた。")[0]._repr_html_()
    assert "<svg" in html and "<script>" not in html and "body{" not in html


def test_bad_input_raises(tmp_path):
    with pytest.raises(kakari.ParseError, match="control character") as raised:
        kakari.Parser().parse("猫が鳴く。\n犬が\0走る。")
    assert raised.value.line == pickle.loads(pickle.dumps(raised.value)).line == 2
    assert len(kakari.Parser(on_error="skip").parse("猫が鳴く。犬が\0走る。鳥が飛ぶ。")) == 2
    (tmp_path / "junk").write_text("junk")
    for error, message, action in [
        (TypeError, "not bytes", lambda: kakari.Parser().parse(b"x")),
        (UnicodeError, "surrogate", lambda: kakari.Parser().parse("\ud800")),
        (FileNotFoundError, "none", lambda: kakari.Parser(tmp_path / "none")),
        (FileNotFoundError, "none", lambda: kakari.Parser(user_words=tmp_path / "none")),
        (kakari.ModelError, "junk: not a kakari model", lambda: kakari.Parser(tmp_path / "junk")),
        (ValueError, "'split' or 'line'", lambda: kakari.Parser(sentences="all")),
        (ValueError, "1 to 1000", lambda: kakari.Parser(nbest=-1)),
        (ValueError, "there are cabocha", lambda: kakari.Parser().parse("猫。")[0].to("pdf")),
        (ValueError, "only as conllu", lambda: kakari.Parser().parse("Hi.")[0].to("knp")),
    ]:
        with pytest.raises(error, match=message):
            action()


def test_a_built_in_model_is_named_and_pickled_by_its_name(tmp_path, monkeypatch):
    parser = pickle.loads(pickle.dumps(kakari.Parser(model="ja-ud")))
    assert len(pickle.dumps(parser)) < 1000
    (tree,) = parser.parse("田中さんは新しい本を買った。")
    assert tree.text == "田中さんは新しい本を買った。"
    assert [phrase.text for phrase in tree.noun_phrases] == ["田中さん", "新しい本"]
    doc = tree.to_spacy()
    assert doc.text == tree.text
    assert [(word.lemma_, word.head.lemma_) for word in doc if word.dep_ == "obj"] == [
        ("本", "買う")
    ]
    assert (doc.ents[0].text, doc.ents[0].label_) == ("田中", "PERSON")
    assert "".join(doc.user_data["bunsetu_bi_labels"]) == "BIIBBIBII"
    monkeypatch.chdir(tmp_path)
    (tmp_path / "ja-ud").write_text("no model")
    with pytest.raises(kakari.ModelError):
        kakari.Parser(model="ja-ud")
