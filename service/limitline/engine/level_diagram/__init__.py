"""The level diagram: signal levels and noise along a building's chain of parts."""

from limitline.engine.level_diagram.chain import work_out

__all__ = ["work_out"]
