import gzip
import pickle
from pathlib import Path


def test_the_pickles_of_release_e91afb0_open():
    stored = Path(__file__).with_name("e91afb0.pickle.gz")
    parser, (japanese, _, english) = pickle.loads(gzip.decompress(stored.read_bytes()))[1]
    assert [(unit.text, unit.head, unit.case) for unit in japanese[0].units] == [
        ("雨が", 1, "ガ"),
        ("降った。", None, None),
    ]
    assert [(entity.text, entity.start) for entity in japanese[1].entities] == [
        ("山田", 6),
        ("京都", 11),
    ]
    assert [unit.label for unit in english[0].units] == ["nsubj", "root", "punct"]
    assert parser.parse("推し活が楽しい。")[0].tokens[0].text == "推し活"
