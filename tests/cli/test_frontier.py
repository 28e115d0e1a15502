def test_the_curve_never_falls(pps_json, tiny, budgets):
    points = pps_json("frontier", tiny, *budgets, "--percents", "110, 50%,80.5")["points"]
    assert [point["percent"] for point in points] == [50, 80.5, 110]
    assert points[0]["value"] < points[1]["value"] <= points[2]["value"]
    assert points[2]["spend"] == "349000.50"


def test_the_summary_says_what_less_money_buys(pps, tiny):
    text = pps("frontier", tiny).stdout
    assert all(part in text for part in ("70%", "130%", "less money"))


def test_bad_percents(pps, tiny):
    assert [pps("frontier", tiny, "--percents", text).exit_code for text in ("", "80,x", "-5", "inf")] == [2] * 4


def test_mandatory_work_breaks_even_only_at_its_whole_cost(pps, pps_json, written):
    plan = written("ID,Risk,2027-01,Mandatory\n1,1,100,yes\n")
    data = pps_json("frontier", plan, "--percents", "50,100")
    assumed = "At 50%, the budgets count as raised by what required work overspends."
    assert (data["break_even_percent"], data["assumptions"]) == (100, [assumed])
    assert "10% of each budget is held in reserve." in pps("frontier", plan, "--reserve", 10).stdout
