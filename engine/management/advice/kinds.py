"""The kinds of harvest rule, and which of them each family of models can apply."""

from engine.core.settings import AUTO, Settings
from engine.text.message import _

HOCKEY_STICK, CONSTANT_F, CONSTANT_CATCH = "hockey-stick", "constant-f", "constant-catch"
SURVEY_SHARE = "survey-share"
INDEX_KINDS, F_KINDS = ("rb", "rfb", "chr"), (HOCKEY_STICK, CONSTANT_F)
KINDS = {
    HOCKEY_STICK: _("Hockey stick"),
    CONSTANT_F: _("Constant F"),
    CONSTANT_CATCH: _("Constant catch"),
    SURVEY_SHARE: _("Survey share"),
    "rb": _("Index rule rb"),
    "rfb": _("Index rule rfb"),
    "chr": _("Index rule chr"),
}
MODEL_FAMILIES = ("age", "production", "survey")
INDEX_FAMILY, CATCHES_FAMILY, LENGTHS_FAMILY = "index", "catches", "lengths"
# An index rule that was chosen for a model's stock, and does not just stand in for the model.
CHOSEN_INDEX_FAMILY = "chosen-index"
CHOOSING_FAMILIES = (*MODEL_FAMILIES, CHOSEN_INDEX_FAMILY)
# Not settings, but facts that the settings are shown by. FAMILY is the kind of model behind the
# advice. TARGET and TRIGGER say how the rule states those, if it has them.
FAMILY, IN_FORCE, TARGET, TRIGGER = "family", "in_force", "target", "trigger"
ABSOLUTE, RELATIVE = "absolute", "relative"


def kind_in_force(entry: object, family: str) -> str:
    """It is "" where there is no choice."""
    if family not in CHOOSING_FAMILIES:
        return ""
    if isinstance(entry, str) and entry in KINDS and (entry != SURVEY_SHARE or family == "survey"):
        return entry
    return SURVEY_SHARE if family == "survey" else HOCKEY_STICK


def facts_of(entries: Settings, family: str) -> Settings:
    """A production model knows its stock well only against MSY, so its rule is stated that way."""
    kind = kind_in_force(entries.get("kind"), family)

    def stated(*agreed: str) -> str:
        is_estimated = all(entries.get(name, AUTO) == AUTO for name in agreed)
        return RELATIVE if family == "production" and is_estimated else ABSOLUTE

    return {
        FAMILY: family,
        IN_FORCE: kind,
        TARGET: stated("f_target") if kind in F_KINDS else "",
        TRIGGER: stated("b_trigger", "b_limit") if kind == HOCKEY_STICK else "",
    }
