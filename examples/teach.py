#!/usr/bin/env python3
"""`teach.py PIPELINE FILE` writes a spaCy pipeline's parses of a file's lines as CoNLL-U."""

import importlib
import sys

import kakari.spacy

name, path = sys.argv[1:]
teacher = importlib.import_module("spacy").load(name)
with open(path, encoding="utf-8") as lines:
    kakari.spacy.write_conllu(teacher.pipe(line.strip() for line in lines), sys.stdout)
