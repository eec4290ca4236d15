"""Can this fit be trusted? The checks that serve every method that can refit its stock."""

from engine.analysis.diagnostics.checklist import diagnose
from engine.core.method import Analysis, Method
from engine.text.message import _

NAME = "diagnostics"


def analyses_of(method: Method) -> tuple[Analysis, ...]:
    """The diagnostics, where the method supports them, and then its own analyses."""
    if (refit := method.refit) is None:
        return method.analyses
    diagnostics = Analysis(
        NAME,
        _("Diagnostics"),
        _("Refits the stock without its last years, and without each index, to test the answer."),
        lambda inputs, settings, result, progress: diagnose(
            refit, inputs, settings, result, progress
        ),
    )
    return (diagnostics, *method.analyses)
