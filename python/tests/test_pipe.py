import itertools
import signal
import subprocess
import sys

import kakari
import pytest

pytestmark = pytest.mark.parametrize("jobs", [1, 3])


def test_results_come_in_order(jobs):
    texts = [f"{n}匹の猫が鳴く。" if n % 7 else f"We saw {n} cats." for n in range(5000)]
    assert [trees[0].text for trees in kakari.Parser().pipe(texts, jobs=jobs)] == texts


def test_an_endless_source_is_read_only_a_little_ahead(jobs):
    numbers = itertools.count()
    results = kakari.Parser().pipe((f"{n}番が来た。" for n in numbers), jobs=jobs)
    assert next(numbers) == 0
    assert next(results)[0].text == "1番が来た。"
    assert next(numbers) < 200


@pytest.mark.parametrize(
    ("bad", "error"),
    [("犬が\0走る。", kakari.ParseError), (None, TypeError), ("\ud800", UnicodeError)],
)
def test_an_error_comes_in_its_turn(jobs, bad, error):
    results = kakari.Parser().pipe(["猫が鳴く。"] * 100 + [bad, "鳥が飛ぶ。"], jobs=jobs)
    assert len(list(itertools.islice(results, 100))) == 100
    with pytest.raises(error, match="text 100"):
        next(results)


@pytest.mark.parametrize(
    "texts", ["itertools.repeat('猫が鳴く。')", "['猫が鳴いて犬が走る。' * 4_000_000]"]
)
def test_ctrl_c_ends_it(jobs, texts):
    script = f"""
import itertools, kakari, signal
# A job in the background starts with this signal ignored.
signal.signal(signal.SIGINT, signal.default_int_handler)
results = kakari.Parser().pipe({texts}, jobs={jobs})
try:
    print(flush=True)
    for trees in results:
        pass
except KeyboardInterrupt:
    print("interrupted")
"""
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE) as process:
        process.stdout.readline()
        with pytest.raises(subprocess.TimeoutExpired):
            process.wait(0.7)
        process.send_signal(signal.SIGINT)
        assert process.stdout.read() == b"interrupted\n"


def test_contexts_stay_with_their_texts_and_what_is_no_text_is_skipped(jobs):
    texts = ["猫が鳴く。", None, float("nan"), "楽しい\ud83d", "犬が\x08走る。", "鳥が飛ぶ。"] * 50
    parser = kakari.Parser(on_error="skip", sentences="line")
    results = list(parser.pipe(zip(texts, itertools.count()), jobs, as_tuples=True))
    assert [(len(trees), n) for trees, n in results] == list(
        zip([1, 0, 0, 0, 0, 1] * 50, range(300))
    )
    with pytest.raises(TypeError, match="text 0: with as_tuples"):
        next(parser.pipe(["猫犬"], jobs, as_tuples=True))
