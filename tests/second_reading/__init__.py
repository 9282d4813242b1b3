"""A second reading of the standards, compared both ways with the rule data.

The files in reading/ are model-made, and were made without sight of the rule files. They agree
with the text copies of the standards; neither reading has been checked against the printed pages.
Frequencies are in MHz. `<` marks a maximum, `>` a minimum, and `a..b` a line between band edges.
"""
