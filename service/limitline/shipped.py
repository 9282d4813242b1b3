"""Where the rule files, forms, schemas and examples that ship with Limitline are."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
# A wheel carries them inside the package; a checkout has them at its top.
_ROOT = _PACKAGE / "data" if (_PACKAGE / "data").is_dir() else _PACKAGE.parent.parent

RULES = _ROOT / "rules"
FORMS = _ROOT / "forms"
SCHEMAS = _ROOT / "schemas"
EXAMPLES = _ROOT / "examples"
