"""One scale of words for a chance, wherever Leadline gives one."""

from engine.text.wording import chance

# The least chance for each phrase, after Mastrandrea and others (2010), “Guidance note for lead
# authors of the IPCC Fifth Assessment Report on consistent treatment of uncertainties”.
_SCALE = (
    (0.9, "very likely"),
    (2 / 3, "likely"),
    (1 / 3, "about as likely as not"),
    (0.1, "unlikely"),
    (0.0, "very unlikely"),
)


def likelihood(share: float) -> str:
    return next(words for least, words in _SCALE if share >= least)


def status_chances(overfished: float, overfishing: float) -> str:
    """From the chances that B is below Bmsy, and that F is above Fmsy."""
    return f"It is {likelihood(overfished)} that the stock is overfished (chance: {chance(overfished)}), and {likelihood(overfishing)} that it is fished too hard (chance: {chance(overfishing)})."
