"""A program on the Python API of release e91afb0. Never change what it does.

scripts/compare-release runs it on that release and on today's code. With `dump` it writes pickles,
and with `load` it shows those.
"""

import pickle
import sys

import kakari

TEXTS = ["雨が降った。山田さんは京都で本を買った。", "推し活が楽しい。", "Cats purr. Dogs don't."]
ATTRIBUTES = {
    kakari.Tree: "text line start end units tokens entities nbest",
    kakari.Unit: "text index head label score case children tokens head_word start end",
    kakari.Token: "text index lemma reading pos subpos conjugation_type conjugation_form "
    "features start end",
    kakari.Entity: "text label tokens start end",
    kakari.Analysis: "score units",
}


def plain(value):
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if names := ATTRIBUTES.get(type(value)):
        return {name: plain(getattr(value, name)) for name in names.split()}
    return value


def parsers():
    yield kakari.Parser()
    yield kakari.Parser(cases=True, entities=True, probabilities=True, user_words=["推し活"])
    yield kakari.Parser(None, nbest=2, sentences="line", entities=False, format="detect")
    yield kakari.Parser(language="ja", sentences="wrapped", on_error="skip")


if __name__ == "__main__":
    if sys.argv[1:] == ["dump"]:
        pairs = [(parser, [parser.parse(text) for text in TEXTS]) for parser in parsers()]
        pickle.dump(pairs, sys.stdout.buffer)
    elif sys.argv[1:] == ["load"]:
        for parser, trees in pickle.load(sys.stdin.buffer):
            print(plain(trees), plain(parser.parse(TEXTS[1])))
    else:
        for parser in parsers():
            for trees in parser.pipe(TEXTS, jobs=2):
                print(plain(trees), [(tree.to("conllu"), tree == tree) for tree in trees])  # noqa: PLR0124
        try:
            kakari.Parser().parse("猫が鳴く。\n犬が\0走る。")
        except kakari.ParseError as error:
            print(
                error.line,
                isinstance(error, kakari.Error),
                issubclass(kakari.ModelError, ValueError),
            )
