"""Runs every command and Python example of the manual, and compares what it prints with what is shown.

Usage: manual_checks.py [--write] [PAGE]...   with the binaries, jq, Miller, MeCab and parallel on PATH, and the
Python package installed. --write puts the present output into the pages.

A page's blocks run in order, in one folder. A comment just above a block says why it is not run here.
"""

import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BLOCK = re.compile(
    r"(?P<excuse><!-- [^\n]* -->\n)?```(?P<language>sh|python)\n(?P<code>.*?)```\n"
    r"(?:\n```text\n(?P<shown>.*?)```)?",
    re.DOTALL,
)
# Small files in place of the reader's own, which the manual names.
STAND_INS = """
cp examples/sentences.txt news.txt; cp news.txt corpus.txt
for name in train dev test rules; do cp "$0/tests/data/gold.knp" $name.knp; done
dep-convert --to mecab rules.knp | dep-convert --to text | tee test.txt > text.txt
comp-parse --entities --to knp examples/story.txt > names.knp
cp "$0/tests/data/tools/conll2003.txt" eng.train; cut -d " " -f 1-3 eng.train | sed 1,2d > train.chunks
cp "$0/tests/data/lexicon.csv" juman.csv
for copy in 1 2 3 4; do cat "$0/tests/stored/2/german.conllu"; done > de-train.conllu
cp de-train.conllu de-dev.conllu; echo 'Hunde bellen. Die U-Bahn fährt.' > de.txt
cp examples/sentences.conllu rules.conllu; sed -n 's/^# text = //p' rules.conllu > english.txt
for copy in 1 2 3; do cat train.knp; done > many.knp
"""


def run(command, folder):
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    if done.returncode:
        sys.exit(f"this failed:\n{command[-1]}\n{done.stderr}")
    return done.stdout


def with_present_output(page, folder):
    bash = ["bash", "-e", "-o", "pipefail", "-c"]
    for name in ["examples", "scripts"]:
        shutil.copytree(ROOT / name, folder / name)
    run([*bash, STAND_INS, str(ROOT)], folder)

    def refreshed(block):
        if block["excuse"]:
            return block[0]
        interpreter = bash if block["language"] == "sh" else [sys.executable, "-c"]
        output = run([*interpreter, block["code"]], folder)
        if block["shown"] is None:
            return block[0]
        return f"{page[block.start() : block.start('shown')]}{output.rstrip()}\n```"

    return BLOCK.sub(refreshed, page)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", re.sub(r"(?s)```.*?```", "", page), re.MULTILINE)
    return [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]


def broken_links(path):
    for link in re.findall(r"\]\((?!http)([^)\s]+)\)", path.read_text()):
        name, _, anchor = link.partition("#")
        target = path.parent / name if name else path
        if not target.exists() or (anchor and anchor not in anchors(target.read_text())):
            yield f"{path}: {link} leads nowhere"


if __name__ == "__main__":
    named = [Path(name) for name in sys.argv[1:] if name != "--write"]
    pages = named or sorted([*ROOT.glob("*.md"), *ROOT.glob("[!.]*/*.md")])
    faults = [fault for path in pages for fault in broken_links(path)]
    for path in pages:
        with tempfile.TemporaryDirectory() as folder:
            present = with_present_output(path.read_text(), Path(folder))
        if "--write" in sys.argv:
            path.write_text(present)
        elif present != path.read_text():
            faults.append(f"{path}: an output has changed; --write shows how")
    if faults:
        sys.exit("\n".join(faults))
    print(f"ran the examples of {len(pages)} pages")
