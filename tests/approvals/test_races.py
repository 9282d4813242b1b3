"""Benches post at once, to two instances on one database."""

from concurrent.futures import ThreadPoolExecutor

from limitline.records import campaigns
from tests.api.in_process import serving
from tests.approvals.lab import RULEBOOK, Lab, document, loss, ok


def test_every_step_is_either_in_the_issued_record_or_refused(service, location):
    with serving(location, RULEBOOK) as other, ThreadPoolExecutor(8) as benches:
        labs = [Lab(service.http), Lab(other.http)]
        campaign = labs[0].open()
        posts = [benches.submit(labs[n % 2].post, loss(), campaign=campaign) for n in range(10)]
        assert [post.result().status_code for post in posts] == [201] * 10
        issues = [benches.submit(lab.issue, campaign) for lab in labs]
        posts += [benches.submit(labs[n % 2].post, loss(), campaign=campaign) for n in range(3)]
        replies, issued = [p.result() for p in posts], [i.result() for i in issues]

    assert sorted(reply.status_code for reply in issued) == [201, 409]
    assert {reply.status_code for reply in replies} <= {201, 409}
    [record] = [reply.json() for reply in issued if reply.is_success]
    accepted = {reply.json()["id"] for reply in replies if reply.is_success}
    assert {step["id"] for step in record["steps"]} == accepted
    assert len(labs[0].get("evaluations")["items"]) == len(accepted) + 1


def test_a_fail_that_arrives_while_the_issue_is_judged_is_in_it(service, monkeypatch):
    lab, judge_so_far = Lab(service.http), campaigns.judge_so_far
    campaign = lab.open(scope="submitted")
    lab.judge(loss(3), campaign=campaign)
    late = [loss(5)]

    def judge_then_let_a_step_in(*arguments, **keywords):
        judged = judge_so_far(*arguments, **keywords)
        if late:
            lab.judge(late.pop(), campaign=campaign)
        return judged

    monkeypatch.setattr(campaigns, "judge_so_far", judge_then_let_a_step_in)
    record = ok(lab.issue(campaign))
    assert (record["verdict"], len(record["steps"])) == ("fail", 2)


def test_one_of_several_successors_wins_and_revisions_are_never_shared(service):
    lab = Lab(service.http)
    replacing = {"supersedes": lab.judge(loss(5))["id"], "supersedes_reason": "Retested."}
    with ThreadPoolExecutor(6) as benches:
        replies = list(benches.map(lambda _: lab.post(loss(), **replacing), range(6)))
        revisions = list(benches.map(lambda n: lab.instrument("Lead", n)["revision"], range(6)))

    assert sorted(reply.status_code for reply in replies) == [201] + [409] * 5
    assert len(lab.get("evaluations")["items"]) == 2
    assert sorted(revisions) == [1, 2, 3, 4, 5, 6]


def test_a_retried_step_is_added_once_even_after_the_issue(lab):
    campaign, key = lab.open(), {"Idempotency-Key": "step 1"}
    step = document(loss(), campaign=campaign)
    ids = {ok(lab.send("evaluations", step, **key))["id"] for _ in range(2)}
    record = ok(lab.issue(campaign))
    ids.add(ok(lab.send("evaluations", step, **key))["id"])
    assert list(ids) == [step["id"] for step in record["steps"]]


def test_a_retry_opens_issues_and_reopens_once(lab):
    def twice(path, content):
        key = {"Idempotency-Key": path}
        first, second = (ok(lab.send(path, content, **key)) for _ in range(2))
        assert first == second
        return first

    path = f"campaigns/{twice('campaigns', document(scope='full'))['id']}"
    record = twice(f"{path}/issue", {"approved_by": "Quality manager"})
    assert twice(f"{path}/reopen", {"reason": "More to measure."})["issued"] == [record["id"]]
    assert len(lab.get("campaigns")["items"]) == 1
    for route, other in (("campaigns", document()), (f"{path}/issue", {"approved_by": "Director"})):
        assert lab.send(route, other, **{"Idempotency-Key": route}).status_code == 409
