"""The drawings and photographs that come with a document."""

import io
from typing import TYPE_CHECKING

from limitline.judging.submission import Upload
from limitline.messages import say
from limitline.model.refusal import Refusal

if TYPE_CHECKING:
    from PIL.Image import Image

_MOST_MEGAPIXELS = 50
_ENOUGH_PIXELS = (1800, 1800)


def opened(upload: Upload, pointer: str) -> "Image":
    """The picture, decoded. Posting opens it too, to refuse then what no report could show."""
    from PIL import Image

    too_large = say("figure_too_large", megapixels=_MOST_MEGAPIXELS)
    try:
        image = Image.open(io.BytesIO(upload.data), formats=("PNG", "JPEG"))
        if image.width * image.height > _MOST_MEGAPIXELS * 1_000_000:
            raise Refusal(too_large, pointer=pointer, file=upload.filename)
        image.draft("RGB", _ENOUGH_PIXELS)
        image.load()
    except (Image.DecompressionBombError, Image.DecompressionBombWarning):
        raise Refusal(too_large, pointer=pointer, file=upload.filename) from None
    except (OSError, SyntaxError, ValueError):
        raise Refusal(say("figure_unreadable"), pointer=pointer, file=upload.filename) from None
    return image
