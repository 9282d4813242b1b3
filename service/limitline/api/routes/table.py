"""Every route, with the busiest first as they are tried in order."""

from limitline.api.routes import (
    audit,
    evaluations,
    evidence,
    operations,
    publishing,
    records,
    rulesets,
    traces,
)

ROUTES = [
    route
    for module in (evaluations, records, evidence, traces, rulesets, publishing, audit, operations)
    for route in module.router.routes
]
