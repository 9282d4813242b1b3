"""Every route, with the busiest first as they are tried in order."""

from limitline.api.routes import (
    audit,
    bench,
    campaigns,
    evaluations,
    evidence,
    lots,
    operations,
    publishing,
    records,
    rulesets,
    standing,
    traces,
)

ROUTES = [
    route
    for module in (
        evaluations,
        records,
        standing,
        campaigns,
        bench,
        evidence,
        lots,
        traces,
        rulesets,
        publishing,
        audit,
        operations,
    )
    for route in module.router.routes
]
