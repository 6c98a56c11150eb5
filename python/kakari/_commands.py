"""The commands that the wheel puts on the PATH."""

import signal
import sys
from functools import partial

from ._native import run_program


def _run(name: str) -> int:
    # Python's handler would wait for the command to end.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return run_program([name, *sys.argv[1:]])


align = partial(_run, "align")
comp_parse = partial(_run, "comp-parse")
dep_convert = partial(_run, "dep-convert")
dep_eval = partial(_run, "dep-eval")
dep_grep = partial(_run, "dep-grep")
featurize = partial(_run, "featurize")
kakari = partial(_run, "kakari")
rerank = partial(_run, "rerank")
sem_parse = partial(_run, "sem-parse")
seq_tag = partial(_run, "seq-tag")
sr_parse = partial(_run, "sr-parse")
tokenize = partial(_run, "tokenize")
train_stream = partial(_run, "train-stream")
