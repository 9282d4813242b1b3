"""A building's distribution chain, and the level diagram worked out from it."""

from limitline.model.base import Closed, Open


class Building(Closed):
    pass


class LevelDiagram(Open):
    pass
