"""Read a number as people type it, with a decimal point or comma, and with its thousands grouped."""

import re

from chtcore.support.checks import InputError, shown

_THOUSANDS = r"[1-9]\d{0,2}(?:G\d{3})+|[1-9]\d?(?:G\d{2})+G\d{3}"  # the second form is India's
_FORMS = {
    mark: re.compile(
        rf"[-+]?(?=[{mark}]?\d)(?:\d*|{_THOUSANDS.replace('G', f'[{group} ]')})(?:[{mark}]\d*)?(?:e[-+]?\d+)?"
    )
    for mark, group in (".,", ",.")
}
_PLAIN_SIGNS = str.maketrans("−–'’_，．", "--   ,.")
_POWER_OF_TEN = re.compile(r"(?:^([-+]?)|(?<=\d) ?[x×*·] ?)10(?:\^|\*\*)\(?([-+]?\d+)\)?$")


class UnclearNumberError(InputError):
    """The reader is to be asked which of the `choices` they meant."""

    def __init__(self, message: str, choices: list[float]) -> None:
        super().__init__(message)
        self.choices = choices


def readings(text: str) -> list[float]:
    """Return each number that `text` can mean. Of two, as for 1,500, the decimal fraction comes first."""
    tidy = " ".join(text.translate(_PLAIN_SIGNS).lower().split()).strip("€ ")
    tidy = _POWER_OF_TEN.sub(_as_exponent, re.sub(r"^([-+]) ", r"\1", tidy))
    found = {
        float(tidy.replace(" ", "").replace(group, "").replace(mark, "."))
        for mark, group in (".,", ",.")
        if _FORMS[mark].fullmatch(tidy)
    }
    return [int(each) if each.is_integer() and abs(each) < 1e15 else each for each in sorted(found, key=abs)]


def read_number(label: str, text: str, low: float, high: float, is_whole: bool = False) -> float | str:
    """Return what `text` means in a field with these limits, or else the text, for a check to refuse."""
    found = readings(text)
    if len(found) < 2:
        return found[0] if found else text
    fraction, thousands = found
    if is_whole and "," in text:
        return thousands
    if not low <= fraction <= high or (is_whole and fraction != int(fraction)):
        return thousands if low <= thousands <= high else text
    # Pages write 1.125 themselves. But they never write 1.250, whose last zero only thousands would need.
    is_as_pages_write = "." in text and not re.search(r"\.\d\d0\W*$", text)
    if is_as_pages_write or max(-low, high) < 1000:
        return fraction
    question = f"{label}: does {shown(text)} mean {fraction:.10g} or {thousands:.10g}?"
    if low <= thousands <= high:
        raise UnclearNumberError(question, found)
    raise UnclearNumberError(f"{question} It must be from {low:.10g} to {high:.10g}.", [fraction])


def _as_exponent(power: re.Match[str]) -> str:
    sign, exponent = power.groups()
    return f"e{exponent}" if sign is None else f"{sign}1e{exponent}"
