import pickle
import subprocess
import sys

import kakari
import pytest

PARSER = kakari.Parser()


def test_a_bunsetsu_has_what_a_person_would_count():
    [tree] = PARSER.parse("駅前の駐車場はきれいではありません。")
    assert [(unit.lemma, unit.pos, unit.particle, unit.negated) for unit in tree.units] == [
        ("駅前", "名詞", "の", False),
        ("駐車場", "名詞", "は", False),
        ("きれい", "形容詞", None, True),
    ]
    assert tree.units[2].norm == "綺麗"
    assert tree.units[1].subtree == tree.units[:2]
    assert tree.units[1].subtree_text == "駅前の駐車場は"


def test_noun_phrases_index_the_text():
    text = "雨だ。母は駅前の新しい店でパンを買った。\nThe old dog has chased a cat."
    phrases = [phrase for tree in PARSER.parse(text)[1:] for phrase in tree.noun_phrases]
    expected = ["母", "駅前の新しい店", "パン", "The old dog", "a cat"]
    assert [text[phrase.start : phrase.end] for phrase in phrases] == expected
    assert pickle.loads(pickle.dumps(phrases[1])).head.lemma == "店"


def test_a_query_finds_the_cases_and_entities_that_it_needs():
    [tree] = PARSER.parse("山田さんは新製品を開発した。")
    query = kakari.Query("pattern { V -[ガ]-> S; S [entity=PERSON] }")
    assert query.matches(tree) == [{"V": tree.units[2], "S": tree.units[0]}]
    triples = pickle.loads(pickle.dumps(kakari.Query.preset("triples")))
    assert triples.rows(tree) == [("山田さん", "開発する", "新製品")]
    assert pickle.loads(pickle.dumps(query)).rows(tree, "S.particle") == [("は",)]
    with pytest.raises(ValueError, match="did you mean `lemma`"):
        kakari.Query("pattern { V [lema=買う] }")


def test_equal_parts_have_equal_hashes():
    first, second = (PARSER.parse("猫が猫が鳴く。")[0] for _ in range(2))
    assert len({*first.units, *second.units}) == len(first.units)
    assert len({*first.tokens, *second.tokens}) == len(first.tokens)


def test_the_list_of_trees_draws_itself():
    assert PARSER.parse("猫が鳴く。犬が走る。")._repr_html_().count("<svg") == 2


@pytest.mark.parametrize(
    ("text", "found"),
    [
        ("雨だ。山田さんが 本を買った。", ["買う", "本"]),
        ("It rained. I didn't buy books.", ["buy", "book"]),
    ],
)
def test_spacys_tools_work_on_a_doc(text, found):
    spacy = pytest.importorskip("spacy")
    from spacy.matcher import DependencyMatcher

    doc = PARSER.parse(text).to_spacy()
    assert doc.text == text and len(list(doc.sents)) == 2
    assert [entity.text for entity in doc.ents] == ["山田"] * ("山田" in text)
    matcher = DependencyMatcher(doc.vocab)
    verb = {"RIGHT_ID": "V", "RIGHT_ATTRS": {"POS": "VERB"}}
    matcher.add(
        "pair",
        [[verb, {"LEFT_ID": "V", "REL_OP": ">", "RIGHT_ID": "O", "RIGHT_ATTRS": {"DEP": "obj"}}]],
    )
    assert [[doc[index].lemma_ for index in match] for _, match in matcher(doc)] == [found]
    assert "obj</textPath>" in spacy.displacy.render(
        PARSER.parse(text)[1].to_spacy(), jupyter=False
    )


def test_spacy_is_not_imported_until_it_is_wanted():
    script = "import sys, kakari; kakari.Parser().parse('猫'); assert 'spacy' not in sys.modules"
    subprocess.run([sys.executable, "-c", script], check=True)


JAPANESE, ENGLISH = "山田さんは京都で本を買った。\n", "Ann Lee bought a house in Paris.\n"


def command(arguments, text):
    done = subprocess.run(arguments, input=text, capture_output=True, encoding="utf-8", check=True)
    return done.stdout


@pytest.mark.parametrize("as_tokens", [False, True])
@pytest.mark.parametrize(
    ("model", "text"),
    [(None, JAPANESE), (None, ENGLISH), ("ja-ud", JAPANESE), ("en-ewt", ENGLISH), ("fr", ENGLISH)],
)
def test_the_commands_and_the_package_give_the_same_answers(model, text, as_tokens, tmp_path):
    if model == "fr":
        model, trees, as_tokens = str(tmp_path / "fr"), command(["comp-parse"], text), True
        command(["train-stream", "--task", "all", "--lang", "fr", "-o", model], trees)
    flags = ["-m", model] if model else []
    if as_tokens:
        text = command(["tokenize", *flags], text)
    (tree,) = kakari.Parser(model, format="detect").parse(text)
    # A named model that has entities of its own finds them while it parses.
    names = ["--entities"] if model == "ja-ud" else []
    assert tree.to("conllu") == command(["comp-parse", "--to", "conllu", *names, *flags], text)
    for request, columns in [
        ("pattern { X [entity] }", "X.form,X.entity"),
        ("pattern { e: V -> X }", "V.lemma,e.label,X.subtree"),
    ]:
        rows = ["\t".join(row) for row in kakari.Query(request).rows(tree, columns)]
        assert rows == command(["dep-grep", request, "--print", columns, *flags], text).splitlines()
    assert bool(tree.entities) == (model != str(tmp_path / "fr"))


def test_a_predicate_has_its_arguments_and_its_traits():
    [tree] = PARSER.parse("市長は道路を直し、橋を架けたい。")
    subject, _ = tree.units[2].arguments
    assert (subject.label, subject.unit, subject.referent) == ("ガ", tree.units[0], None)
    assert pickle.loads(pickle.dumps(subject)) == subject
    assert (tree.units[4].modality, tree.units[4].voice, tree.units[4].tense) == (
        "wish",
        None,
        None,
    )
    text = "Ann Lee was picked up and driven home.\n"
    [tree] = kakari.Parser(arguments=True).parse(text)
    assert tree.to("conllu") == command(["sem-parse"], text)
    assert (tree.units[3].term, tree.units[3].voice, tree.units[3].tense) == (
        "pick up",
        "passive",
        "past",
    )
    assert kakari.Query.preset("events").rows(tree)[0] == ("", "pick up", "Ann Lee", "", "")
