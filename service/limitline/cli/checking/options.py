"""Command-line options as the fields of a measurement document, and back."""

import math
import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from limitline.messages import say
from limitline.model.refusal import Fault, Refusal, clip

_TERMS = ("scope", "tested_on", "version", "decision_rule")
_EQUIPMENT = ("type", "company", "model", "serial", "lot")
_AS_THEY_ARE = (
    "quantity", "unit", "rbw_hz", "trace", "impedance", "impedance_ohm", "method", "uncertainty",
    "frequency_unit", "decimal", "encoding", "sheet",
)  # fmt: skip
_PARSED = ("detector", "ports", "frequency", "searched")
_REPEATED = {
    "attributes": "attribute", "conditions": "condition", "inputs": "input",
    "corrections": "correction", "instruments": "instrument",
}  # fmt: skip
_FOR_FILES = {*_EQUIPMENT, *_AS_THEY_ARE, *_PARSED, *_REPEATED.values()} - {"type"}
_LINKS = ("setup", "campaign", "supersedes", "supersedes_reason")
_FLAGS = {"ruleset", *_LINKS, *_TERMS, *_EQUIPMENT, *_AS_THEY_ARE, *_PARSED}


@dataclass(frozen=True)
class Options:
    values: Mapping[str, Any]
    typed: set[str]
    """Those that stand on the command line, as against in the environment."""

    def typed_for_files(self) -> list[str]:
        """The typed flags that mean nothing to a document."""
        return [flag(name) for name in sorted(self.typed & _FOR_FILES)]

    def overrides(self) -> dict[str, Any]:
        """A variable left over in a shell must not change what a document says."""
        stated = self._terms() | self.links()
        return {name: value for name, value in stated.items() if name in self.typed}

    def links(self) -> dict[str, Any]:
        """What the service holds, and a document names."""
        return self._given(*_LINKS)

    def describes_files(self) -> bool:
        return any(self._measurement().values())

    def changed(self, **values: object) -> "Options":
        return Options({**self.values, **values}, self.typed)

    def correction_files(self) -> list[Path]:
        corrections = map(_correction, self.values["correction"] or [])
        return [Path(correction["file"]) for correction in corrections if "file" in correction]

    def document(self, files: list[str], scope: str | None) -> dict[str, Any]:
        """The document that says of the files what the options say. `scope` is the default."""
        absent = [flag(name) for name in ("ruleset", "type") if not self.values[name]]
        if absent and not self._given("setup", "campaign"):
            raise Refusal(say("not_a_document", flags=" and ".join(absent)))
        equipment = self._given(*_EQUIPMENT) | {"attributes": self._pairs("attribute")}
        return {
            **self._given("ruleset"),
            **({"scope": scope} if scope else {}),
            **self._terms(),
            "equipment": equipment,
            "measurements": [{"file": name, **self._measurement()} for name in files],
            **self.links(),
        }

    def _given(self, *names: str) -> dict[str, Any]:
        return {name: self.values[name] for name in names if self.values.get(name) is not None}

    def _terms(self) -> dict[str, Any]:
        terms = self._given(*_TERMS)
        if terms.get("scope") not in (None, "full", "submitted"):
            terms["scope"] = _split(terms["scope"])
        return terms

    def _measurement(self) -> dict[str, Any]:
        fields = self._given(*_AS_THEY_ARE)
        fields["conditions"] = self._pairs("condition") | self._given("detector")
        fields["inputs"] = self._pairs("input")
        fields["corrections"] = [_correction(text) for text in self.values["correction"] or []]
        if instruments := self.values["instrument"]:
            fields["instruments"] = list(instruments)
        if ports := self.values["ports"]:
            fields["ports"] = [None if port in ("", "-") else port for port in _split(ports)]
        return fields | {k: _value(v) for k, v in self._given("frequency", "searched").items()}

    def _pairs(self, option: str) -> dict[str, Any]:
        pairs: dict[str, Any] = {}
        for text in self.values[option] or []:
            name, equals, value = (part.strip() for part in text.replace("＝", "=").partition("="))
            if not (name and equals and value):
                raise Refusal(say("option_is_a_pair", option=flag(option), text=clip(text)))
            if name in pairs:
                raise Refusal(say("option_given_twice", option=flag(option), name=clip(name)))
            pairs[name] = _value(value)
        return pairs


def flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def flag_for(fault: Fault) -> str | None:
    """How the field that settles `fault` is written on the command line."""
    path = [part for part in (fault.pointer or "").split("/")[1:] if not part.isdigit()]
    if fault.field and path[-1:] != [fault.field]:
        path += fault.field.replace("/", ".").split(".")
    if not path:
        return None
    last = path[-1]
    value = "|".join(fault.choices[:12]) if fault.choices else "..."
    if "corrections" in path:
        settles = "" if last in ("corrections", "file") else f",{last}={value}"
        return f"--correction FILE{settles}"
    if last == "instruments":
        return None
    if last == "detector":
        return f"--detector {value}"
    if holder := next((part for part in path if part in _REPEATED), None):
        return f"{flag(_REPEATED[holder])} {'NAME' if last == holder else last}={value}"
    return f"{flag(last)} {value}" if last in _FLAGS else None


def _split(text: str) -> list[str]:
    return [part.strip() for part in re.split("[,，、]", text)]


def _value(text: str) -> Any:
    """True, false, a number or a list of numbers, where the text is one; else the text."""
    plain = unicodedata.normalize("NFKC", text).strip().lower().replace("−", "-")
    if plain in ("true", "false"):
        return plain == "true"
    try:
        numbers = [float(part) for part in _split(plain)]
    except ValueError:
        return text
    if not all(map(math.isfinite, numbers)):
        return text
    return numbers if len(numbers) > 1 else numbers[0]


def _correction(text: str) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for part in re.split(r",(?=[a-z_]+=)", text):
        key, value = part.split("=", 1) if re.match(r"[a-z_]+=", part) else ("file", part)
        fields[key] = _value(value) if key == "offset" else value
    return fields
