"""Ratios are worked in the units that they come in. The expected numbers are worked by hand."""

import pytest

import derive
from derive.solver import read_question, work_out
from derive.topics import get_topic
from derive.working import explain
from tests.calculator import wrong_lines
from tests.command import run
from tests.solver.test_cases import CASES, split


def shown(command):
    ran = run(f"solve {command}")
    assert ran.status == 0
    return " ".join(ran.out.split())


@pytest.mark.parametrize(
    ("command", "lines"),
    [
        (
            "affinity Q1=47L/s N1=1750 N2=1200 --assume same-diameter --find Q2",
            ["Q₂ = Q₁ (N₂/N₁) = 47 × (1200/1750) = 32.23 L/s"],
        ),
        (
            "affinity Q1=900gpm D1=12in D2=11in --assume same-speed --find Q2 --units US",
            ["Q₂ = Q₁ (D₂/D₁) = 900 × (11/12) = 825 gpm"],
        ),
        ("affinity Q1=47L/s N1=1750 N2=1200 --assume same-diameter --find Q2:m3/h", ["32.23 L/s", "116.0 m³/h"]),
        (
            "centrifugal Q=50L/s H_m=20m eta_o=75% --find P_shaft",
            ["= 9810 W = 9.81 kW", "P_water/η_o = 9.81/0.75 = 13.08 kW"],
        ),
        (
            "turbine N_s=200 H=81m N=500 --find P_shaft",
            ["P_shaft = (N_s H^(5/4) / N)² = (200 × 81^(5/4) / 500)² = 9448 kW"],
        ),
        ("energy P_saved=12kW hours=2000h --find E_saved", ["E_saved = P_saved t = 12 × 2000 = 24000 kWh"]),
    ],
)
def test_a_unit_that_cancels_is_not_converted(command, lines):
    text = shown(command)
    assert [each for each in lines if each not in text] == []


def test_a_unit_is_converted_where_another_step_needs_that():
    text = shown("similarity Q1=50L/s H1=20m eta_o=80% N1=1000 N2=1200 D1=300mm D2=330mm --find Q2 --find P1")
    assert "Q₁ = 50 L/s = 0.05 m³/s" in text and "0.05 × (1200/1000) × (330/300)³ = 0.07986 m³/s" in text


def test_a_power_does_not_pass_through_three_units():
    text = shown("francis Q=35m3/s H=35m eta_o=93% N=150 --find P_shaft --find N_s")
    assert "× 10⁶ W = 11.18 MW" in text and "kW =" not in text


def test_millimetres_do_not_stand_in_a_line_of_si_units():
    text = shown("jet d=30mm V1=10m/s W=400N x_g=210mm x_jet=260mm --assume hinged-plate --find swing")
    assert "0.26 / (400 × 0.21)" in text


def test_programs_get_their_steps_in_coherent_units():
    steps = derive.solve("affinity", {"Q1": "47 L/s", "N1": 1750, "N2": 1200}, ["Q2"], ["same-diameter"]).as_dict()[
        "steps"
    ]
    assert steps[-1]["printed"] == "0.03223"
    assert '"printed": "0.03223"' in shown("affinity Q1=47L/s N1=1750 N2=1200 --assume same-diameter --find Q2 --json")


@pytest.mark.parametrize("units", ["SI", "US"])
@pytest.mark.parametrize("case", CASES, ids=lambda case: case["id"])
def test_no_line_is_lost_or_wrong_and_no_answer_changes(case, units):
    find = [f"{name}:{split(text)[1]}" for name, text in case["expect"].items()]
    conditions = (
        case.get("assume", ()),
        case.get("where", ()),
        units,
        {key: case.get(key) for key in ("curve", "curve2")},
    )
    outcome = work_out(read_question(get_topic(case["topic"]), case["given"].items(), find, *conditions))
    (handy,), (coherent,) = explain([outcome]), explain([outcome], coherent=True)
    assert wrong_lines(handy) == []
    assert all(one.arithmetic or not other.arithmetic for one, other in zip(handy.steps, coherent.steps, strict=True))
    for name, text in case["expect"].items():
        assert float(handy.answers[name].printed.sides[-1].number.text) == pytest.approx(split(text)[0], rel=0.004)
