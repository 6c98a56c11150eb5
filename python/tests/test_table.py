import subprocess

import kakari
import pytest

PARSER = kakari.Parser()
TEXTS = ["雨だ。母は駅で傘を買った。", "", "Maria sold her  mill in Paris."]


def rows(table, *names):
    return list(zip(*(table[name] for name in names), strict=True))


def test_tokens_and_entities_are_those_of_the_trees():
    trees = [(n, tree) for n, own in enumerate(PARSER.pipe(TEXTS), start=1) for tree in own]
    expected = [
        (n, tree.text, token.text, token.lemma, unit.head, unit.label, token.start, token.end)
        for n, tree in trees
        for unit in tree.units
        for token in unit.tokens
    ]
    assert (
        rows(
            PARSER.table(TEXTS),
            "number",
            "sentence",
            "text",
            "lemma",
            "head",
            "label",
            "start",
            "end",
        )
        == expected
    )
    entities = [
        (own.text, own.label, own.start, tree.start) for _, tree in trees for own in tree.entities
    ]
    assert (
        rows(
            PARSER.table(TEXTS, rows="entities", jobs=2), "text", "label", "start", "sentence_start"
        )
        == entities
        != []
    )


@pytest.mark.parametrize("request_", ["events", "pattern { V -[ヲ]-> O; V [lemma=買う] }"])
def test_matches_are_dep_greps_with_their_documents_fields(request_, tmp_path):
    lines = [
        f"{n},店{n},雨だ。{'母は傘を買った。' if n % 3 else '兄が本を読む。'}\n" for n in range(300)
    ]
    (tmp_path / "a.csv").write_text("id,sentence,text\n" + "".join(lines))
    columns = "V.lemma,O.lemma,meta.id"
    flags = [request_] if "{" in request_ else ["--preset", request_]
    printed = subprocess.check_output(
        ["dep-grep", *flags, "--print", columns, "--field", "text", tmp_path / "a.csv"], text=True
    )
    table = PARSER.table(
        kakari.read_documents(tmp_path, field="text", keep="sentence"), request_, columns=columns
    )
    assert ["\t".join(row) for row in rows(table, *columns.split(","))] == printed.splitlines()
    assert ("1", "店1", "母は傘を買った。") in rows(table, "id", "doc_sentence", "sentence")


@pytest.mark.parametrize(
    ("library", "make"), [("pandas", "DataFrame"), ("polars", "DataFrame"), ("pyarrow", "table")]
)
def test_the_libraries_of_tables_take_it_as_it_is(library, make):
    make = getattr(pytest.importorskip(library), make)
    for table in [PARSER.table(TEXTS), PARSER.table(TEXTS, "triples"), PARSER.table([])]:
        assert make(table).shape == (len(table["number"]), len(table))


def test_bad_text_is_named_or_skipped():
    with pytest.raises(kakari.ParseError, match="<text 1>:1"):
        PARSER.table(["雨だ。", "犬\0だ。"])
    with pytest.raises(ValueError, match="no node `Z`"):
        PARSER.table([], "events", columns="Z.lemma")
    assert kakari.Parser(on_error="skip").table([None, "犬\0だ。", "雨"])["number"] == [3]
