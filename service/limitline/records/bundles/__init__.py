"""The evidence bundle: one signed zip from which a verdict can be checked and judged again."""
