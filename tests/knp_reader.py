"""Checks that rhoknp, the reader that KNP users have, reads our KNP output.

Usage: knp_reader.py FILE...   with the binaries on PATH.
"""

import json
import logging
import subprocess
import sys

from rhoknp import Document, Sentence


def check(path, flags, parser):
    def parsed(to):
        script = f'gzip -dcf "$0" | featurize {flags} | sr-parse | {parser} --to {to}'
        return subprocess.check_output(["bash", "-o", "pipefail", "-c", script, path], text=True)

    blocks = parsed("knp").split("\nEOS\n")[:-1]
    assert blocks
    for block, line in zip(blocks, parsed("jsonl").split("\n")[:-1], strict=True):
        sentence = Sentence.from_knp(block + "\nEOS\n")
        *dependents, root = sentence.phrases
        assert root.parent is None and root.base_phrases[-1].parent is None
        for phrase in dependents:
            *inner, last = phrase.base_phrases
            assert phrase.parent.index > phrase.index
            assert last.parent.phrase is phrase.parent and last.dep_type == phrase.dep_type
            assert all(base.parent.phrase is phrase for base in inner)
        if parser == "sem-parse":
            check_cases(sentence, json.loads(line)["units"])
    print(f"rhoknp read {len(blocks)} sentences of {path} {flags} from {parser}")


def check_cases(sentence, units):
    """The arguments that rhoknp finds in the <rel> tags are those of the JSON."""
    expected = {
        (argument["case"], predicate, argument["unit"])
        for predicate, unit in enumerate(units)
        for argument in unit["arguments"]
        if argument["unit"] is not None
    }
    found = {
        (tag.type, base.phrase.index, sentence.base_phrases[tag.base_phrase_index].phrase.index)
        for base in sentence.base_phrases
        for tag in base.rel_tags
        if tag.type in ["ガ", "ヲ", "ニ", "ト", "デ", "カラ", "ヨリ", "ヘ", "マデ", "ガ２"]
        and tag.sid is not None
    }
    assert found == expected, sentence.to_knp()


def check_document():
    """Tokens with no ids and a bad sentence among them, as one document whose tags must resolve."""
    script = """
        { echo 山田さんが本を買った。 | tokenize; printf '猫\\t名詞\\nEOS\\n'; echo 犬が走る。 | tokenize; } |
          sem-parse --on-error pass --to stream 2> /dev/null | seq-tag --entities --to knp"""
    output = subprocess.check_output(["bash", "-o", "pipefail", "-c", script], text=True)
    document = Document.from_knp(output)
    texts = [sentence.text for sentence in document.sentences]
    assert texts == ["山田さんが本を買った。", "", "犬が走る。"], texts
    arguments = [
        (case, argument.base_phrase.text)
        for structure in document.pas_list
        for case in structure.cases
        for argument in structure.get_arguments(case)
    ]
    assert sorted(arguments) == [("ガ", "山田さんが"), ("ガ", "犬が"), ("ヲ", "本を")], arguments
    names = [(name.category.value, name.text) for name in document.named_entities]
    assert names == [("PERSON", "山田")], names
    print("rhoknp resolved the arguments and the entities of a document")


if __name__ == "__main__":
    logging.disable(logging.WARNING)  # rhoknp warns of each tag that names another sentence
    check_document()
    for path in sys.argv[1:]:
        for flags in ["", "--rechunk"]:
            for parser in ["comp-parse", "sem-parse"]:
                check(path, flags, parser)
