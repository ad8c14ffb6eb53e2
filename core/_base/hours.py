"""Hours as a number may stand for them."""


def in_form(value: float, form: str) -> float | None:
    if form in ("decimal", "minutes"):
        return value if form == "decimal" else value / 60
    digits = value * 100 if form == "h.mm" else value
    hours, minutes = divmod(round(digits), 100)
    return hours + minutes / 60 if abs(digits - round(digits)) < 1e-6 and minutes < 60 else None
