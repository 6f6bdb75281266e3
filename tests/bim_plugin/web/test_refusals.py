"""Entries that a tab has refused."""

import pytest

from tests.bim_plugin.web.driver import GAS, Driver, field

pytestmark = pytest.mark.usefixtures("shared_work")


def test_bad_input_is_marked_in_place_in_its_own_tab(tab):
    other = Driver(tab.workspace, "de")
    tab.show(field=GAS), other.show(field=GAS)
    shown = tab.act("enter", path=GAS, text="hot")
    assert (field(shown, GAS)["text"], shown["result"]["verdict"], shown["notices"]) == (
        "hot",
        "incomplete",
        [],
    )
    assert field(shown, GAS)["fault"].startswith("Flue gas temperature ")
    assert field(other.shown, GAS)["fault"] == ""
    other.act("enter", path="appliance.nominal.co2_percent", text="9,5")
    shown = tab.act("enter", path=GAS, text="300")
    assert (field(shown, GAS)["fault"], field(shown, "appliance.nominal.co2_percent")["text"]) == ("", "9.5")


def test_a_refused_entry_is_taken_once_it_fits(tab):
    values = {"appliance.nominal.draught_min_pa": 12, "appliance.nominal.draught_max_pa": 20}
    for path, value in values.items():
        tab.enter(path, value)
    tab.act("enter", path="appliance.nominal.draught_min_pa", text="22")
    assert (len(tab.errors), tab.used("appliance.nominal.draught_min_pa")) == (1, 12)
    tab.enter("appliance.nominal.draught_max_pa", 30)
    assert tab.used("appliance.nominal.draught_min_pa") == 22


def test_undo_takes_back_a_refused_entry_first(tab):
    tab.enter(GAS, 300)
    tab.act("enter", path="site.altitude_m", text="high")
    assert (tab.act("undo")["result"]["verdict"], tab.used(GAS)) == ("pass", 300)


def test_a_refusal_follows_what_another_tab_has_changed(tab):
    length, rise = "flue.chimney.2.length_m", "flue.chimney.2.rise_m"
    tab.enter(length, 1.5)
    tab.act("enter", path=rise, text="2.5")
    faults = []
    for metres in (2, 3):
        Driver(tab.workspace).enter(length, metres)
        faults.append(field(tab.show(field=rise), rise)["fault"])
    assert ("2 m" in faults[0], "fits now" in faults[1]) == (True, True)
