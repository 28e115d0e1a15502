from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from optimizer.messages import words
from optimizer.model import ints
from portfolios.spreadsheets import AmountsError, parse_amounts
from portfolios.spreadsheets.values.amounts import Evidence, cents_of, cents_or_zero, plain_cents, spread, spread_each

CENTS = st.integers(-(10**15) + 1, 10**15 - 1)


@pytest.mark.parametrize(
    ("text", "mark", "cents"),
    [
        ("1.234,56", ",", 123456),
        ("1,234.56", ".", 123456),
        ("1 234,56", ",", 123456),
        ("1\u00a0234\u202f567,5", ",", 123456750),
        ("1'234.50", ".", 123450),
        ("12,34,567", ".", 123456700),
        ("R$ 1.234", ",", 123400),
        ("$-", ".", 0),
        ("$ -   ", ".", 0),
        ("(500)", ".", -50000),
        ("$(1,500)", ".", -150000),
        ("-$5", ".", -500),
        ("\u2212500 €", ",", -50000),
        ("500-", ".", -50000),
        ("1E+06", ".", 10**8),
        ("1,5e3", ",", 150000),
        (".5", ".", 50),
        ("1.005", ".", 101),
        ("２１．６", ".", 2160),
        (1.005, ".", 101),
        (1004028.3999999999, ",", 100402840),
    ],
)
def test_amounts_as_people_write_them(text, mark, cents):
    assert cents_of(text, mark) == cents


@pytest.mark.parametrize(
    "text",
    [
        *("1,23", "1,2345", "12 34", "1.2.3", "0,123", "5k", "1.5 M", "10%", "5-10", "(5", "5)", "--5", "(-5)", "$"),
        *("nan", "inf", "1_000", "10²", ".", "1E+13", "9999999999999.999", "1e999", "TBD", True, float("nan"), 10**13),
    ],
)
def test_what_is_not_an_amount_is_refused(text):
    with pytest.raises(ValueError, match=r"expected a number|does not fit|under 10¹³"):
        cents_of(text, ".")


@given(
    cents=CENTS,
    marks=st.sampled_from([",.", ".,", " ,", " .", "\u00a0,", "'.", ".", ","]),
    money=st.sampled_from(["{}", "${}", "R$ {}", "{} €", "USD {}"]),
    negative=st.sampled_from(["-{}", "({})", "\u2212{}", "{}-"]),
)
def test_any_spelling_gives_its_value(cents, marks, money, negative):
    digits = f"{Decimal(abs(cents)) / 100:,.2f}".translate({ord(","): marks[:-1], ord("."): marks[-1]})
    text = (negative if cents < 0 else "{}").format(money.format(digits))
    assert cents_of(text, marks[-1]) == cents
    assert parse_amounts([text]) == [cents]


@given(st.text() | st.text("0123456789.,-() $e", max_size=9), st.sampled_from(".,"))
def test_any_text_gives_its_own_digits_or_an_error(text, mark):
    try:
        cents = cents_of(text, mark)
    except ValueError:
        return
    if text.isascii() and "e" not in text.lower():
        whole, _, fraction = "".join(char for char in text if char.isdigit() or char == mark).partition(mark)
        assert abs(abs(cents) - 100 * Decimal(f"0{whole}.{fraction}")) <= Decimal("0.5")
        assert cents == 0 or (cents < 0) == ("-" in text or "(" in text)


@given(CENTS)
def test_a_number_cell_is_exact_to_the_cent(cents):
    assert cents_of(cents / 100, ".") == cents


@given(st.lists(CENTS))
def test_a_form_reads_back_what_pages_show(amounts):
    assert parse_amounts([words.money(cents) for cents in amounts]) == amounts


@pytest.mark.parametrize(
    ("texts", "amounts"),
    [
        (["1,234", "", " "], [123400, None, None]),
        (["1.234", "5,50"], [123400, 550]),
        (["R$ 1.234"], [123400]),
        (["1,234.56", "2.500,10", "1,234"], [123456, 250010, 123400]),
    ],
)
def test_forms_take_evidence_from_all_their_fields(texts, amounts):
    assert parse_amounts(texts) == amounts


def test_a_form_names_every_bad_position():
    with pytest.raises(AmountsError) as caught:
        parse_amounts(["1", "lots", "2.500"])
    assert caught.value.causes.keys() == {1, 2}
    assert "2500 or 2.500" in caught.value.causes[2]


@given(CENTS, st.integers(1, 360))
def test_spreading_loses_nothing_and_puts_leftovers_first(cents, months):
    amounts = spread(cents, months)
    assert spread_each(ints([cents]), months).tolist() == [amounts]
    sizes = list(map(abs, amounts))
    assert (sum(amounts), len(amounts)) == (cents, months)
    assert sizes == sorted(sizes, reverse=True)
    assert sizes[0] - sizes[-1] <= 1


@given(st.from_regex(r"[0-9]{1,14}([.,][0-9]{0,3})?", fullmatch=True), st.sampled_from(".,"))
def test_bare_digits_are_read_like_those_with_a_currency(text, mark):
    assert cents_or_zero(text, mark) == cents_or_zero(f"{text} €", mark)


def test_every_cell_votes_for_its_mark_and_the_doubtful_one_is_quoted_as_written():
    evidence = Evidence.of(["1.5", "2.25", "7,5", "7,5", "7,5", "4.096", "2.048"])
    assert (evidence.mark, evidence.doubtful) == (",", "4.096")


@given(st.lists(st.integers(-(10**15) + 1, 10**15 - 1), min_size=1, max_size=5), st.sampled_from(".,"))
def test_a_row_of_plain_amounts_is_read_at_once(cents, mark):
    assert plain_cents([words.decimal_string(each).replace(".", mark) for each in cents], mark).tolist() == cents


@given(st.lists(st.from_regex(r"-?[0-9]{1,13}(,[0-9]{1,2})?", fullmatch=True), min_size=1, max_size=5))
def test_amounts_read_at_once_are_those_read_one_by_one(texts):
    assert plain_cents(texts, ",").tolist() == [cents_of(text, ",") for text in texts]


def test_number_cells_are_read_at_once_if_they_are_whole_cents():
    assert plain_cents([12, 0.07, -1234.5, 9_999_999_999_999.99], ".").tolist() == [1200, 7, -123450, 10**15 - 1]
    assert plain_cents([12, 0.075], ".") is plain_cents([12, 10**13], ".") is plain_cents([12, 10**400], ".") is None


@pytest.mark.parametrize("other", ["1.234", "1,234.50", "1.", "1,50", "", "10000000000000.00", "٣.50", 1.25, True])
def test_one_cell_of_another_kind_leaves_the_row_to_be_read_cell_by_cell(other):
    assert plain_cents(["10.50", other], ".") is plain_cents([other, "10.50"], ".") is None
