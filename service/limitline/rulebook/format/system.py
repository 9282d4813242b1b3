"""The data from which a level diagram is worked out."""

from limitline.model.base import Closed


class System(Closed):
    pass
