"""An OpenHTF test of a splitter: python openhtf_splitter.py SERIAL. Exits 0 only on a pass."""

import sys

import analyser
import openhtf as htf

import limitline_client


class Limitline(htf.BasePlug):
    def __init__(self):
        self.client = limitline_client.Client()

    def tearDown(self):
        self.client.close()


@htf.plug(limitline=Limitline)
@htf.measures(htf.Measurement("verdict").equals("pass"), htf.Measurement("margin_db"))
def distribution_loss(test, limitline):
    sweeps = []
    for port in ("out1", "out2"):
        frequencies_mhz, loss_db = analyser.sweep_loss(port)
        sweeps.append(
            {
                "quantity": "distribution_loss",
                "unit": "dB",
                "conditions": {"port": port},
                "frequency_unit": "MHz",
                "frequencies": frequencies_mhz,
                "values": loss_db,
            }
        )
    verdict = limitline.client.evaluate(
        {
            "ruleset": "bls-tv",
            "scope": "submitted",
            "equipment": {"type": "SH-D2", "serial": test.dut_id},
            "measurements": sweeps,
        }
    )
    test.attach("verdict.json", verdict.content, mimetype="application/json")
    test.measurements.verdict = verdict.verdict
    test.measurements.margin_db = verdict.results[0].margin


if __name__ == "__main__":
    serial = sys.argv.pop(1)
    passed = htf.Test(distribution_loss).execute(test_start=lambda: serial)
    sys.exit(0 if passed else 1)
