"""Answers as students type them, and the numbers that they mean."""

import json
from pathlib import Path

_BY_UNIT = json.loads(Path(__file__).with_name("typed_numbers.json").read_text("utf-8"))
CASES = [(unit, *case) for unit, cases in _BY_UNIT.items() for case in cases.items()]
