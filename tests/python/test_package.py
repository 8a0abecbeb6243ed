"""The Python package. In coin.prism, the probability of s=1 is p·q."""

import json
import os
import re
import signal
import subprocess
import threading
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import umdp

COIN = """dtmc const double p; const double q;
module m s : [0..2]; [] s=0 -> p*q : (s'=1) + 1-p*q : (s'=2); endmodule"""


@pytest.fixture
def coin(tmp_path):
    (tmp_path / "coin.prism").write_text(COIN)
    return umdp.Study(tmp_path / "coin.prism", property="P>=0.25 [ F s=1 ]")


def command(*words):
    return json.loads(subprocess.check_output(["umdp", *words, "--json"]))


def test_arrays_come_back_as_values_in_their_order(coin):
    p, q = np.random.default_rng(1).uniform(size=(2, 5000))
    result = coin.run({"q": q, "p": p}, values=True)
    np.testing.assert_allclose(result.values, p * q, rtol=1e-12)
    np.testing.assert_array_equal(result.parameters["p"], p)
    np.testing.assert_array_equal(result.verdicts == "satisfied", p * q >= 0.25)
    assert result.satisfied == np.sum(p * q >= 0.25)
    assert result.holds and result.lower < result.satisfied / 5000 < result.upper
    assert result.sentence.startswith("With 99% confidence")


def test_a_bundled_study_gives_what_the_command_does():
    result = umdp.Study("brp", constants={"N": 16}).run(samples=1e3, seed=2, set={"loss": 3.5})
    printed = command("run", "brp", "--const=N=16", "--samples=1000", "--seed=2", "--set=loss=3.5")
    assert {**result.json, "seconds": 0} == {**printed, "seconds": 0}
    assert result.lower == printed["bounds"]["exact"]["lower"]
    assert result.values.shape == (1000,)


def test_a_data_frame_may_have_other_columns(coin):
    frame = pd.DataFrame({"site": ["a", "b", "c"], "p": [0.9, 0.1, 1], "q": [1, 1, 1]})
    frame["note"], frame["day"] = [1, None, 2], pd.date_range("2020-01-01", periods=3)
    assert list(coin.run(frame).verdicts) == ["satisfied", "violated", "satisfied"]
    with pytest.raises(umdp.Error, match="'q' is no finite number in row 2"):
        coin.run(frame.assign(q=frame["note"]))


def test_distributions_numbers_and_chains_are_columns(coin):
    class Uniform:
        def rvs(self, size, random_state):
            return random_state.uniform(size=size)

    first, again = (coin.run({"p": Uniform(), "q": 0.5}, samples=300, seed=4) for _ in range(2))
    np.testing.assert_allclose(first.values, np.random.default_rng(4).uniform(size=300) / 2)
    np.testing.assert_array_equal(first.values, again.values)
    chains = np.random.default_rng(2).uniform(size=(4, 50))
    np.testing.assert_allclose(coin.run({"p": chains, "q": 1}).values, chains.ravel())
    with pytest.raises(ValueError, match="differ in shape"):
        coin.run({"p": chains, "q": chains[0]})
    named = np.rec.fromarrays([chains[0], chains[1]], names="p,q")
    np.testing.assert_allclose(coin.run(named).values, chains[0] * chains[1])
    with pytest.raises(TypeError, match="have no names"):
        coin.run(chains)


def test_several_properties_have_a_column_each(coin):
    result = coin.run(property=["P=? [ F s=1 ]", "P=? [ F s=2 ]"], samples=50, quantiles=[0.5])
    np.testing.assert_allclose(result.values.sum(axis=1), np.ones(50))
    assert result.quantiles[0]["level"] == 0.5


def test_dependent_rows_and_seen_samples_give_no_guarantee(coin):
    walk = np.cumsum(np.random.default_rng(3).normal(size=2000))
    with pytest.warns(UserWarning):
        assert not coin.run({"p": 1 / (1 + np.exp(walk / 20)), "q": 1}).holds
    assert coin.run(samples=100).holds
    assert coin.run(samples=100, threshold=0.2).exploratory
    assert coin.run(samples=100, threshold=0.2, seed=2).holds


def test_sweeps_and_regions_have_tables(coin):
    sweep = coin.sweep(vary={"threshold": np.linspace(0.1, 0.7, 3)}, target=0.5)
    assert [point["meets"] for point in sweep.points] == [True, False, False]
    assert list(pd.DataFrame(sweep.table())["target"]) == ["meets", "fails", "fails"]
    regions = coin.regions(box={"p": (0.5, 1), "q": (0.25, 0.75)}, coverage=0.9)
    boxes = pd.DataFrame(regions.table())
    assert len(boxes) == regions.boxes and regions.unknown <= 0.1
    assert (boxes[boxes.verdict == "satisfied"].eval("p_low * q_low") >= 0.25).all()


def test_a_notebook_gets_the_sentence_and_the_plots(coin, tmp_path):
    result = coin.run(samples=200)
    assert "<svg" in result.figures["bounds"]
    assert result.sentence in result._repr_html_() and "image/svg+xml" in result._repr_html_()
    result.save(report=tmp_path / "r.html")
    assert result.sentence in (tmp_path / "r.html").read_text()


def test_errors_have_place_and_cause(coin):
    with pytest.raises(umdp.Error) as caught:
        coin.run(snippet="q = 1\np = bta(1, 2)")
    assert caught.value.line == 2 and "bta" in caught.value.cause
    with pytest.raises(umdp.Error, match="did you mean 'samples'"):
        coin.run(sampels=3)
    with pytest.raises(umdp.Error, match="no file or bundled study"):
        umdp.Study("nothing")
    with pytest.raises(ValueError, match="zero byte"):
        coin.run(snippet="p = 1\0")


def test_other_threads_go_on_and_ctrl_c_stops_it(coin):
    # The timer needs the interpreter's lock to send its signal.
    threads = len(os.listdir("/proc/self/task"))
    timer = threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT))
    former = signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt):
        timer.start()
        coin.run(samples="inf", threads=8)
    signal.signal(signal.SIGINT, former)
    assert len(os.listdir("/proc/self/task")) < threads + 4
    assert coin.run(samples=10, seed=2).samples == 10


def test_the_manual_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    page = (Path(__file__).parents[2] / "docs" / "python.md").read_text()
    blocks = re.findall(r"```python\n(.*?)```", page, re.DOTALL)
    names = {}
    for block in blocks:
        exec(block, names)  # noqa: S102
    assert len(blocks) > 1 and names["result"].holds and names["band"].holds
