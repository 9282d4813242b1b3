"""The drawings and photographs that come with a document."""

import io

from limitline.judging.submission import Upload
from limitline.messages import say
from limitline.model.refusal import Refusal

FORMATS = ("PNG", "JPEG")
_MOST_MEGAPIXELS = 50


def check_picture(upload: Upload, pointer: str) -> None:
    """Refuses now what a report could not show later."""
    from PIL import Image

    too_large = say("figure_too_large", megapixels=_MOST_MEGAPIXELS)
    try:
        with Image.open(io.BytesIO(upload.data), formats=FORMATS) as image:
            if image.width * image.height > _MOST_MEGAPIXELS * 1_000_000:
                raise Refusal(too_large, pointer=pointer, file=upload.filename)
            image.verify()
    except (Image.DecompressionBombError, Image.DecompressionBombWarning):
        raise Refusal(too_large, pointer=pointer, file=upload.filename) from None
    except (OSError, SyntaxError, ValueError):
        raise Refusal(say("figure_unreadable"), pointer=pointer, file=upload.filename) from None
