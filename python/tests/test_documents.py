import bz2

import kakari
import pytest


def test_a_corpus_is_read_as_pairs_for_pipe(tmp_path):
    path = tmp_path / "corpus.jsonl.bz2"
    lines = '{"id":7,"body":"雨だ。\\n傘を買う。","tag":"a"}\n{"id":8}\n{"id":9,"body":\n{"body":"Cats purr."}\n'
    path.write_bytes(bz2.compress(lines.encode()))
    documents = list(kakari.read_documents(path, field="body", keep="tag", on_error="skip"))
    assert documents == [
        ("雨だ。\n傘を買う。", {"number": 1, "id": "7", "tag": "a"}),
        ("Cats purr.", {"number": 4}),
    ]
    results = kakari.Parser().pipe(documents, as_tuples=True)
    assert [(len(trees), fields["number"]) for trees, fields in results] == [(2, 1), (1, 4)]
    with pytest.raises(kakari.ParseError, match="document `9`") as caught:
        list(kakari.read_documents(path, field="body"))
    assert caught.value.line == 3
    with pytest.raises(kakari.ParseError, match="no record has the field `boby`"):
        list(kakari.read_documents(path, field="body", keep="boby", on_error="skip"))


@pytest.mark.parametrize(
    ("name", "content", "texts"),
    [
        ("a.md", "# 題\n\n**猫**が鳴く。\n", ["題\n\n猫が鳴く。"]),
        ("a.txt", "石を拾《ひろ》う。\n", ["石を拾う。"]),
        ("a.txt", "雨だ。\n\n傘だ。", ["雨だ。", "傘だ。"]),
        ("a.csv", '感想\n"良い,\n安い"\n', ["良い,\n安い"]),
        ("a.html", "<meta charset=shift_jis><p>雨&amp;風<script>x()</script>", ["雨&風"]),
        ("a.json", '[{"text":"雨だ。"},\n{"text":"傘だ。"}]', ["雨だ。", "傘だ。"]),
        ("a.txt", "", []),
    ],
)
def test_each_kind_is_detected(tmp_path, name, content, texts):
    (tmp_path / name).write_bytes(content.encode("cp932"))
    assert [text for text, _ in kakari.read_documents(tmp_path / name)] == texts


def test_each_line_goes_to_the_model_of_its_language():
    trees = kakari.Parser().parse("The shop opened and it was full.\n店ができた。\n")
    assert [tree.tokens[0].pos for tree in trees] == ["DET", "名詞"]
    assert kakari.Parser().parse("iPhone最高")[0].tokens[1].text == "最高"
