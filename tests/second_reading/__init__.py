"""A second reading of the standards, compared both ways with the rule data.

The files in reading/ are model-made, and were made without sight of the rule files. Where the two
disagreed, the standard's text settled it. The files named added_*, and the numbers that stand in
the modules here, were read with the rule files in view, so they guard against a change but are not
independent. Neither reading has been checked against the printed pages.

Frequencies are in MHz. In a limit, `<` marks a maximum, `>` a minimum, and `a..b` a line between
band edges; on an edge they exclude it. `a|b` is met by either.
"""
