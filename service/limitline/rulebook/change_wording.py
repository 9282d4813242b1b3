"""One difference between two versions, as a sentence."""

from limitline.messages import say
from limitline.model.refusal import clip
from limitline.rulebook.changes import Change
from limitline.rulebook.wording import figure

_SHOWN = 120


def sentence_for(change: Change) -> str:
    name = change.name + (f" ({change.where})" if change.where else "")
    was, now = clip(figure(change.old), _SHOWN), clip(figure(change.new), _SHOWN)
    kind = say(f"change_{change.kind}")
    if change.subject != "limit":
        subject = say(f"subject_{change.subject}")
        if change.field is None:
            return say("change_of_whole", subject=subject, name=change.name, kind=kind)
        if change.kind != "changed":
            return say("change_of_part", subject=subject, name=name, key=change.field, kind=kind)
        if change.field in ("notes", "notices"):
            return say("change_of_words", subject=subject, name=change.name, key=change.field)
        return say("change_of_key", subject=subject, name=name, key=change.field, was=was, now=now)
    unit = "" if change.unit in (None, "1") else f" {change.unit}"
    limit = {"name": name, "bound": say(f"change_{change.field}"), "kind": kind}
    if change.kind in ("added", "removed"):
        level = now if change.kind == "added" else was
        return say("change_of_limit", **limit, level=level + unit)
    if change.by is None:
        return say("limit_moved", **limit, was=was, now=now)
    by_unit = " dB" if unit.startswith(" dB") else unit
    sloped = isinstance(change.old, list) or isinstance(change.new, list)
    code = "limit_moved_by_up_to" if sloped else "limit_moved_by"
    return say(code, **limit, by=figure(change.by) + by_unit, was=was, now=now)
