"""`cht languages` lists what each language lacks, and checks its placeholders."""

import argparse
import json
from typing import Any

from chtcore.cli import course


def add_parser(commands: Any) -> None:
    parser = commands.add_parser(
        "languages", help="list each language's missing, outdated and faulty phrases"
    )
    course.add_argument(parser)
    parser.set_defaults(run=_run)


def _run(arguments: argparse.Namespace) -> int:
    """The status is 1 if any phrase falls back to English. What is missing is printed ready to fill in."""
    from chtcore.ui.parts.words.languages import english, fault, names, read_language, translations

    course.use_course(arguments)
    wanted, is_whole = english(), True
    for code, name in names().items():
        given = translations(code)
        if code == "en" and not given:
            continue
        missing = [each for each in wanted if each not in given and code != "en"]
        faults = {
            each: fault(each, text) if each in wanted else "Its English has changed, or is gone."
            for each, text in given.items()
        }
        usable = sum(each in read_language(code).phrases for each in wanted)
        print(f"# {code}, {name}: {usable} of {len(wanted)} phrases are translated.")
        for source, reason in faults.items():
            if reason:
                print(f"# {reason} {json.dumps(source, ensure_ascii=False)}")
        for source in missing:
            print(f'{json.dumps(source, ensure_ascii=False)} = ""')
        is_whole &= not missing and not any(faults.values())
    return 0 if is_whole else 1
