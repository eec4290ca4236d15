"""One scale of words for a chance, wherever Leadline gives one."""

from engine.text.message import _
from engine.text.wording import chance, titled

# The least chance for each phrase. The scale follows that of the IPCC's reports.
_SCALE = (
    (0.9, _("very likely")),
    (2 / 3, _("likely")),
    (1 / 3, _("about as likely as not")),
    (0.1, _("unlikely")),
    (0.0, _("very unlikely")),
)


def likelihood(share: float) -> str:
    return next(words for least, words in _SCALE if share >= least)


def status_chances(overfished: float, overfishing: float) -> str:
    """From the chances that B is below Bmsy, and that F is above Fmsy."""
    return _(
        "The chance that the stock is overfished is {overfished}. The chance that it is fished "
        "too hard is {overfishing}.",
        overfished=titled(chance(overfished), likelihood(overfished)),
        overfishing=titled(chance(overfishing), likelihood(overfishing)),
    )
