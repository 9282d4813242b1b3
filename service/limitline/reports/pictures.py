"""The document's drawings and photographs, made fit for a page."""

import io

from limitline.judging.pictures import opened
from limitline.judging.submission import Evaluation, Upload
from limitline.model.filenames import named
from limitline.reports.blocks import Block, Picture, Remark, section
from limitline.reports.words import Words

_LONGEST_SIDE = 1800


def pictures(evaluation: Evaluation, words: Words) -> list[Block]:
    report, files = evaluation.verdict.report, evaluation.files
    names = {name: name for name in files}, {name: u.filename for name, u in files.items()}
    blocks: list[Block] = []
    for number, figure in enumerate(report.figures if report else [], 1):
        caption = words.labelled(words("figure", number=number), figure.caption or figure.file)
        if parts := named(figure.file, *names):
            blocks.append(_picture(files[parts[0]], caption))
        else:
            blocks.append(Remark(words.bracketed(caption, words("figure.absent"))))
    return section(words("heading.figures"), *blocks)


def _picture(upload: Upload, caption: str) -> Picture:
    """Upright, on white, and without the camera's notes of where it was taken."""
    from PIL import Image, ImageOps

    original = opened(upload, "/report/figures")
    image = ImageOps.exif_transpose(original)
    image.thumbnail((_LONGEST_SIDE, _LONGEST_SIDE))
    image = image.convert("RGBA")
    page = Image.new("RGB", image.size, "white")
    page.paste(image, mask=image)
    out, kind = io.BytesIO(), "png" if original.format == "PNG" else "jpeg"
    page.save(out, kind, quality=88)
    return Picture(out.getvalue(), f"image/{kind}", page.width, page.height, caption)
