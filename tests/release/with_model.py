"""Usage: with_model.py FOLDER NAME PROGRAM [ARGUMENT]...

Runs a program so that each of its parsers has a model of that folder in place of the built-in ones.
"""

import os
import runpy
import sys

import kakari

folder, name = sys.argv[1:3]
plain_init = kakari.Parser.__init__


def init_with_model(self, _=None, **settings):
    if name == "ja-text":
        # A user's model takes only its own language.
        settings["language"] = "ja"
    elif settings.get("language") != "ja" and not os.path.exists(f"{folder}/ja-ud.model"):
        # The release that had no ja-ud also had neither of these for English.
        settings.update(user_words=(), entities=False)
    own = "ja-text" if settings.get("language") == "ja" else name
    plain_init(self, f"{folder}/{own}.model", **settings)


kakari.Parser.__init__ = init_with_model
sys.argv = sys.argv[3:]
runpy.run_path(sys.argv[0], run_name="__main__")
